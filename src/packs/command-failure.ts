import { describeError } from '../logging/describe-error';
import type { CommandResult } from '../sdk';
import { formatSize } from '../settings';

/** A failure that has more to tell a flow than its message. */
export class CommandFailure extends Error {
  override readonly name = 'CommandFailure';

  constructor(
    message: string,
    /** The fields of the `FATAL` payload, beside `error`. */
    readonly details: object = {},
    options?: ErrorOptions,
  ) {
    super(message, options);
  }
}

export function fatalResult(error: unknown): CommandResult {
  const details = error instanceof CommandFailure ? error.details : {};
  return { event: 'FATAL', payload: { error: describeFailure(error), ...details } };
}

/** A host with several addresses fails with one error for each, and no message of its own. */
export function describeFailure(error: unknown): string {
  const causes: unknown[] = [];
  for (let at = error; at instanceof Error && !causes.includes(at); at = at.cause) causes.push(at);
  const last = causes.at(-1);
  const described = describeError(error);
  if (!(last instanceof AggregateError) || last.message !== '') return described;
  return [described, describeError(last.errors[0])].filter(Boolean).join(': ');
}

export function outputTooLarge(maxOutputBytes: number, details?: object): CommandFailure {
  const limit = formatSize(maxOutputBytes);
  return new CommandFailure(
    `The output is larger than ${limit}. Ask for less, or raise the pack's maxOutput.`,
    details,
  );
}
