import { setTimeout as sleep } from 'node:timers/promises';
import { formatDuration } from '../../engine/duration';
import type { CommandContext, CommandResult } from '../../sdk';
import { withDeadline } from '../../sdk/deadline';
import { writeJson } from '../../sdk/json';
import { MAX_INPUT_DEPTH } from '../../sdk/schema';
import { parseJson } from '../../template/json';
import { CommandFailure, outputTooLarge } from '../command-failure';
import type { ConnectorCommand, ConnectorContext } from '../connector';
import { checkInput } from '../check-input';

const CLEAN_UP_MS = 1000;
/** Escapes and base64 make a result larger than the output that a connector counted. */
const ENCODING_FACTOR = 1.5;

/** Runs one command of a connector, within the pack's limits of time and output. */
export async function runCommand(
  command: ConnectorCommand,
  { inputJson, signal: overdue }: CommandContext,
  { timeoutMs, maxOutputBytes }: ConnectorContext,
): Promise<CommandResult> {
  const exact = parseJson(inputJson, { maxDepth: MAX_INPUT_DEPTH });
  if (!(exact instanceof Map)) throw new Error('The input must be a map, such as { key: value }.');
  const input = await checkInput(command, JSON.parse(inputJson));

  const timeout = new AbortController();
  const late = `The command timed out after ${formatDuration(timeoutMs)}, which is the pack's timeout.`;
  const timer = setTimeout(() => timeout.abort(new Error(late)), timeoutMs);
  let details: object | undefined;
  const result = await withDeadline([overdue, timeout.signal], undefined, (signal) => {
    const work = command.handle(input, { exact, signal }).catch((error: unknown) => {
      if (error instanceof CommandFailure) details = error.details;
      throw error;
    });
    return Promise.race([work, givenUp(signal)]);
  })
    .catch((error: unknown) => {
      throw timeout.signal.aborted ? new CommandFailure(late, details) : error;
    })
    .finally(() => clearTimeout(timer));

  const bytes = Buffer.byteLength(writeJson({ payload: result.payload }));
  if (bytes > maxOutputBytes * ENCODING_FACTOR) throw outputTooLarge(maxOutputBytes);
  return result;
}

async function givenUp(signal: AbortSignal): Promise<never> {
  await new Promise((resolve) => signal.addEventListener('abort', resolve));
  await sleep(CLEAN_UP_MS, undefined, { ref: false });
  throw signal.reason;
}
