import { shorten } from '../engine/context';

type RefusalCode =
  | 'unknown-pack'
  | 'unknown-action'
  | 'unknown-flow'
  | 'unknown-run'
  | 'unknown-event'
  | 'unknown-question'
  | 'invalid-input'
  | 'conflict'
  | 'not-taken'
  | 'skipped'
  | 'not-startable'
  | 'backlog-full';

/** A request that cannot be met. It is thrown before anything is changed, and its message is for the caller. */
export class Refusal extends Error {
  override readonly name = 'Refusal';

  constructor(
    readonly code: RefusalCode,
    message: string,
  ) {
    super(message);
  }
}

export function unknownFlow(name: string): Refusal {
  return new Refusal('unknown-flow', `There is no flow named ${JSON.stringify(shorten(name, 120))}.`);
}
