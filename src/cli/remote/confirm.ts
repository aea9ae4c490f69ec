import { createInterface } from 'node:readline/promises';
import { CliError } from '../cli-error';
import { paint } from '../terminal';

export const canAsk = (): boolean => process.stdin.isTTY && process.stderr.isTTY;

/** Gives undefined if the user ends the input instead. */
export async function ask(lines: string[]): Promise<string | undefined> {
  const terminal = createInterface({ input: process.stdin, output: process.stderr });
  const ended = new Promise<undefined>((resolve) => terminal.once('close', () => resolve(undefined)));
  const question = terminal.question(lines.map((line) => paint(line)).join('\n')).catch(() => undefined);
  const answer = await Promise.race([question, ended]);
  terminal.close();
  return answer?.trim();
}

/** Throws unless the user agrees. `deed` completes "This would …". */
export async function confirm(subject: string, deed: string): Promise<void> {
  if (!canAsk()) throw new CliError(`${subject} would ${deed}. Add --yes to go ahead. Nothing was changed.`);
  const answer = await ask([`This will ${deed}.`, 'Type "yes" to go ahead: ']);
  if (answer?.toLowerCase() !== 'yes') throw new CliError('Nothing was changed.');
}
