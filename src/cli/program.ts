import { join } from 'node:path';
import { Command } from 'commander';
import { ownVersion } from '../settings/version';
import { COMMANDS } from './command-table';
import { enableCompileCache } from './compile-cache';
import { reportFailure } from './report-failure';

/** This file runs from dist/src/cli. */
const PACKAGE_ROOT = join(__dirname, '../../..');

export async function runCli(args: string[]): Promise<void> {
  // A reader that has seen enough, like `head`, is no reason to leave work half done.
  process.stdout.on('error', (error: NodeJS.ErrnoException) => {
    if (error.code !== 'EPIPE') process.exitCode = 1;
  });
  try {
    const program = new Command('catchflow')
      .description('An event-driven workflow server on Temporal.')
      .version(ownVersion())
      .enablePositionalOptions();
    const asked = args.find((arg) => !arg.startsWith('-') && arg !== 'help');
    for (const [name, entry] of Object.entries(COMMANDS)) {
      const command = program.command(name).description(entry.summary);
      if (name !== asked) continue;
      enableCompileCache(join(PACKAGE_ROOT, 'node_modules/.cache/catchflow'), name);
      (await entry.load()).define(command);
    }
    await program.parseAsync(args, { from: 'user' });
  } catch (error) {
    reportFailure(error);
  }
}
