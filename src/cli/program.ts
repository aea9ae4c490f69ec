import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { Command } from 'commander';
import { COMMANDS } from './command-table';
import { reportFailure } from './report-failure';

export async function runCli(args: string[]): Promise<void> {
  try {
    const program = new Command('catchflow')
      .description('An event-driven workflow server on Temporal.')
      .version(ownVersion())
      .enablePositionalOptions();
    const asked = args.find((arg) => !arg.startsWith('-') && arg !== 'help');
    for (const [name, entry] of Object.entries(COMMANDS)) {
      const command = program.command(name).description(entry.summary);
      if (name === asked) (await entry.load()).define(command);
    }
    await program.parseAsync(args, { from: 'user' });
  } catch (error) {
    reportFailure(error);
  }
}

function ownVersion(): string {
  // This file runs from dist/src/cli.
  const manifest = readFileSync(join(__dirname, '../../../package.json'), 'utf8');
  return (JSON.parse(manifest) as { version: string }).version;
}
