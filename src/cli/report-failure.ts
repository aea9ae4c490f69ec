import { inspect } from 'node:util';
import { escapeControls } from '../logging/escape';
import { StartupError } from '../settings';
import { CliError } from './cli-error';

/** What the user can mend is shown as a message alone. Anything else is our fault, and keeps its stack. */
export function reportFailure(error: unknown): void {
  const text = error instanceof StartupError || error instanceof CliError ? error.message : inspect(error);
  process.stderr.write(`catchflow: ${text.split('\n').map(escapeControls).join('\n')}\n`);
  process.exitCode = 1;
}
