import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { compileTemplate, JsonSyntaxError, parseJson, TemplateError, type Value } from '../../src/template';
import { environment, eventWith, mapOf } from './environment';

const lines = readFileSync(join(__dirname, '../recorded/templates.jsonl'), 'utf8').trim().split('\n');
const cases = lines.map((line) => ({ ...JSON.parse(line), exact: parseJson(line) }));

function readItem(item?: { type: string; value: string }): Value | undefined {
  if (!item || !/^(application|text)\/json/.test(item.type)) return item?.value;
  try {
    return parseJson(item.value);
  } catch (error) {
    if (error instanceof JsonSyntaxError) return undefined;
    throw error;
  }
}

describe('the cases recorded on Flyte', () => {
  test('are all here', () => {
    expect(cases).toHaveLength(675);
  });

  test.each(cases)('$id', ({ template, exact, datastore, flyte, expect: ours }) => {
    const variables = mapOf({
      Event: eventWith(exact.get('payload') ?? null),
      Context: exact.get('context') ?? new Map(),
    });
    const render = () =>
      compileTemplate(template).render(
        environment({}, { variables, datastore: (key) => readItem(datastore?.[key]) }),
      );
    const answer = ours ?? flyte;
    if ('error' in answer) expect(render).toThrow(TemplateError);
    else expect(render()).toBe(answer.output);
  });
});
