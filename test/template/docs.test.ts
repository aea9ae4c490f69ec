import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { compileTemplate, parseJson, type Edition, type Value } from '../../src/template';
import { TEMPLATE_NAMES } from '../../src/template/names';
import { environment, eventWith, mapOf } from './environment';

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

const items = mapOf({ rota: mapOf({ primary: 'U11' }), greeting: 'Hello {{ app }}' });
const variablesWith = (payload: Value) =>
  mapOf({ Event: eventWith(payload), Context: mapOf({ app: 'web' }) });
const render = (source: string, edition: Edition, variables: Map<string, Value>) =>
  compileTemplate(source, edition).render(environment({}, { variables, datastore: (key) => items.get(key) }));

describe.each([
  ['filters.md', 2],
  ['flyte-templates.md', 1],
] as const)('the filters in %s', (name, edition) => {
  const examples = rows(page(name), 'Input').map((row) => row.slice(0, 3).map(code));

  test.each(examples)('%s|%s', (input, filter, output) => {
    expect(render(`{{ input|${filter} }}`, edition, mapOf({ input: parseJson(input) }))).toBe(output);
  });

  test('are all there', () => {
    const shown = new Set(examples.flatMap(([, filters]) => filters!.match(/(?<=^|\|)\w+/g)));
    expect(shown).toEqual(new Set(TEMPLATE_NAMES[edition].filters));
  });
});

describe.each([
  ['templates.md', 2],
  ['flyte-templates.md', 1],
] as const)('the templates in %s', (name, edition) => {
  const markdown = page(name);
  const examples = rows(markdown, 'Template').map(
    ([template, output]) => [code(template!), output!] as const,
  );
  const variables = variablesWith(parseJson(/```json([^`]*)```/.exec(markdown)![1]!));

  test.each(examples)('%s', (template, output) => {
    const run = () => render(template, edition, variables);
    if (output.startsWith('error: ')) expect(run).toThrow(output.slice('error: '.length));
    else expect(run()).toBe(code(output));
  });

  test('show every tag, function and test', () => {
    const shown = examples.map(([template]) => template).join('\n');
    const { tags, functions, tests, methods } = TEMPLATE_NAMES[edition];
    for (const tag of tags) expect(shown).toContain(`{% ${tag} `);
    for (const each of functions) if (each !== 'secret') expect(shown).toContain(`${each}(`);
    for (const each of tests) expect(markdown).toContain(`\`${each}\``);
    if (edition === 2) for (const method of methods) expect(shown).toContain(`.${method}(`);
  });

  test('get a warning only where they show a pitfall', () => {
    const warned = examples.filter(
      ([template]) => compileTemplate(template, edition).warnings(variables.keys()).length > 0,
    );
    const pitfalls = rows(markdown, 'Template').filter((row) => row.length === 4);
    const textAsNumber = edition === 1 ? ["{{ '2.9' + 1 }} {{ '2.5'|float + 1 }}"] : [];
    expect(warned.map(([template]) => template)).toEqual([
      ...pitfalls.map((row) => code(row[0]!)),
      ...textAsNumber,
    ]);
  });
});

describe('edition-1.md', () => {
  const markdown = page('edition-1.md');
  const variables = variablesWith(null);

  test.each(rows(markdown, 'Edition 1').map((row) => row.map(code)))('%s is %s', (before, after) => {
    expect(render(after, 2, variables)).toBe(render(before, 1, variables));
  });

  test.each(rows(markdown, 'Template'))('%s is reported', (template, _, level) => {
    const findings = compileTemplate(code(template)).warnings(
      variables.keys(),
      mapOf({ total: 9.5, flag: false }),
    );
    expect(findings.map((finding) => finding.level)).toEqual([level]);
  });
});
