import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { compileTemplate, parseJson } from '../../src/template';
import { FILTERS } from '../../src/template/edition-1/filters';
import { FUNCTIONS } from '../../src/template/runtime/functions';
import { TAGS } from '../../src/template/edition-1/tags';
import { eventWith, mapOf, render } from './environment';

const page = (name: string) => readFileSync(join(__dirname, '../../docs', name), 'utf8');
const code = (cell: string) => cell.slice(1, -1).replaceAll('⏎', '\n').replaceAll('·', ' ');

/** The rows of every table whose first heading is `heading`. */
function rows(markdown: string, heading: string): string[][] {
  return markdown
    .split('\n\n')
    .filter((block) => block.startsWith(`| ${heading} `))
    .flatMap((table) => table.trim().split('\n').slice(2))
    .map((line) =>
      line
        .split(/(?<!\\)\|/)
        .slice(1, -1)
        .map((cell) => cell.trim().replaceAll('\\|', '|')),
    );
}

describe('filters.md', () => {
  const examples = rows(page('filters.md'), 'Input').map((row) => row.slice(0, 3).map(code));

  test.each(examples)('%s|%s', (input, filter, output) => {
    expect(render(`{{ input|${filter} }}`, `{"input": ${input}}`)).toBe(output);
  });

  test('shows every filter', () => {
    const shown = new Set(examples.map(([, filter]) => /^\w+/.exec(filter!)![0]));
    expect(shown).toEqual(new Set(FILTERS.keys()));
  });
});

describe('templates.md', () => {
  const markdown = page('templates.md');
  const examples = rows(markdown, 'Template').map(
    ([template, output]) => [code(template!), output!] as const,
  );
  const items = mapOf({ rota: mapOf({ primary: 'U11' }), greeting: 'Hello {{ app }}' });
  const variables = mapOf({
    Event: eventWith(parseJson(/```json([^`]*)```/.exec(markdown)![1]!)),
    Context: mapOf({ app: 'web' }),
  });

  test.each(examples)('%s', (template, output) => {
    const run = () => render(template, {}, { variables, datastore: (key) => items.get(key) });
    if (output.startsWith('error: ')) expect(run).toThrow(output.slice('error: '.length));
    else expect(run()).toBe(code(output));
  });

  test('shows every tag and function', () => {
    const shown = examples.map(([template]) => template).join('\n');
    for (const tag of TAGS.keys()) expect(shown).toContain(`{% ${tag} `);
    for (const name of FUNCTIONS.keys()) expect(shown).toContain(`${name}(`);
  });

  test('the pitfalls, and no other example, get a warning', () => {
    const warned = examples.filter(
      ([template]) => compileTemplate(template).warnings(variables.keys()).length > 0,
    );
    const pitfalls = rows(markdown, 'Template').filter((row) => row.length === 4);
    const textAsNumber = "{{ '2.9' + 1 }} {{ '2.5'|float + 1 }}";
    expect(warned.map(([template]) => template)).toEqual([
      ...pitfalls.map((row) => code(row[0]!)),
      textAsNumber,
    ]);
  });
});
