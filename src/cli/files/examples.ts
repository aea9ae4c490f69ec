import type { Command } from 'commander';

/** Ends the command's `--help`. */
export function addExamples(command: Command, ...examples: string[]): void {
  const heading = examples.length > 1 ? 'Examples' : 'Example';
  command.addHelpText('after', ['', `${heading}:`, ...examples.map((example) => `  ${example}`)].join('\n'));
}
