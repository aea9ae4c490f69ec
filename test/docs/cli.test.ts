import { execFileSync } from 'node:child_process';
import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { Command } from 'commander';
import { COMMANDS } from '../../src/cli/command-table';
import { flagOf, SETTINGS } from '../../src/settings';
import { ROOT } from '../support/build';

const page = readFileSync(join(ROOT, 'docs/cli.md'), 'utf8');
const sections = new Map(page.split(/^#+ /m).map((text) => [text.slice(0, text.indexOf('\n')), text]));
const tabledFlags = (text = '') =>
  (text.match(/^\| `--[^|]+/gm) ?? []).flatMap((cell) => cell.match(/--[a-z-]+/g)!);
const examplesIn = (text: string) =>
  Array.from(text.matchAll(/^ *(catchflow [^>#\n]+)/gm), ([, line]) => line!);
const family = (command: Command): Command[] => [command, ...command.commands.flatMap(family)];

/** The real definition, with actions that do nothing. */
function define(name: string) {
  const program = new Command('catchflow').enablePositionalOptions().exitOverride();
  const command = program.command(name);
  const folder = existsSync(join(ROOT, `src/cli/commands/${name}.ts`)) ? 'commands' : 'commands/operating';
  jest.requireActual(`../../src/cli/${folder}/${name}`).define(command);
  for (const member of family(command)) if (member.commands.length === 0) member.action(() => undefined);
  return { program, command };
}

function helpOf(command: Command) {
  let help = '';
  command.configureOutput({ writeOut: (text) => (help += text) }).outputHelp();
  return help;
}

function expectToParse(example: string) {
  const words = execFileSync('sh', ['-c', `printf '%s\\0' ${example}`], { encoding: 'utf8' })
    .split('\0')
    .slice(1, -1);
  expect(() => define(words[0]!).program.parse(words, { from: 'user' })).not.toThrow();
}

test('the page has a section for each command, and for no other', () => {
  const headings = Array.from(page.matchAll(/^### (.+)$/gm), ([, name]) => name);
  expect(headings.sort()).toEqual(Object.keys(COMMANDS).sort());
});

describe.each(Object.keys(COMMANDS))('%s', (name) => {
  test('its section has its subcommands, and a row for each flag of its own', () => {
    const members = family(define(name).command);
    const flags = new Set(members.flatMap(({ options }) => options.map(({ long }) => long!)));
    const documented = tabledFlags(sections.get(name));
    const shared = [
      ...Object.values(SETTINGS).map(flagOf),
      ...tabledFlags(sections.get('Talking to a server')),
    ];
    expect(documented.filter((flag) => !flags.has(flag))).toEqual([]);
    expect([...flags].filter((flag) => ![...documented, ...shared].includes(flag))).toEqual([]);
    for (const member of members.slice(1))
      expect(sections.get(name)).toContain(`catchflow ${name} ${member.name()}`);
  });

  test('its help and its section have examples, which parse', () => {
    for (const text of [sections.get(name) ?? '', ...family(define(name).command).map(helpOf)]) {
      expect(examplesIn(text)).not.toEqual([]);
      examplesIn(text).forEach(expectToParse);
    }
  });
});
