import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { compileTemplate, parseJson, TemplateError, toJsonValue, type JsonValue } from '../../src/template';
import { comparable, environment } from './environment';

// The first line is the Input of every case. `by: jinja` was recorded from Jinja 3.1.6.
const [input, ...lines] = readFileSync(join(__dirname, '../recorded/jinja-cases.jsonl'), 'utf8')
  .trim()
  .split('\n');
const cases = lines.map((line) => parseJson(line) as Map<string, JsonValue>);

test('the recorded cases are all here', () => {
  expect(cases).toHaveLength(251);
});

test.each(cases.map((each) => [each.get('template') as string, each.get('value')] as const))(
  '%s',
  (source, value) => {
    const evaluate = () => compileTemplate(source, 2).evaluate(environment(`{"Input": ${input}}`));
    if (value === undefined) expect(evaluate).toThrow(TemplateError);
    else expect(comparable(toJsonValue(evaluate()))).toEqual(comparable(value));
  },
);
