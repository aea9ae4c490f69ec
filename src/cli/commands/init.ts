import { lstatSync } from 'node:fs';
import { join } from 'node:path';
import type { Command } from 'commander';
import { SCHEMAS } from '../../flow-tests/schemas';
import { withFile, writeText } from '../files/files';
import { STARTER_FLOW, STARTER_TEST } from '../files/starter';
import { paint, print } from '../terminal';

export function define(command: Command): void {
  command
    .argument('[folder]', 'Where to write; by default, the current folder', '.')
    .addHelpText('after', '\nA file that exists is left as it is.\n\nExample:\n  catchflow init my-flows')
    .action(init);
}

function init(folder: string): void {
  const json = (value: object): string => `${JSON.stringify(value, null, 2)}\n`;
  const exists = (name: string): boolean => {
    const path = join(folder, name);
    return withFile('write', path, () => lstatSync(path, { throwIfNoEntry: false })) !== undefined;
  };
  const files = new Map([
    ['reminder.yaml', STARTER_FLOW],
    ['reminder.test.yaml', STARTER_TEST],
    ...Object.entries(SCHEMAS).map(([name, schema]) => [`.schemas/${name}.json`, json(schema())] as const),
    ['.vscode/extensions.json', json({ recommendations: ['redhat.vscode-yaml'] })],
  ]);
  // Beside somebody's own flow of that name, our test would fail.
  if (exists('reminder.yaml') && !exists('reminder.test.yaml')) files.delete('reminder.test.yaml');

  for (const [name, text] of files) {
    const kept = exists(name);
    if (!kept) writeText(join(folder, name), text, { overwrite: false });
    print(`${kept ? paint('Kept ', 'yellow') : paint('Wrote', 'green')} ${paint(join(folder, name))}`);
  }
  print('', `Next, run "catchflow test"${folder === '.' ? '' : ' in that folder'}.`);
}
