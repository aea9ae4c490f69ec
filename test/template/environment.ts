import {
  compileTemplate,
  JsonNumber,
  parseJson,
  printValue,
  TemplateError,
  timeValue,
  type JsonValue,
  type RenderEnvironment,
  type Value,
} from '../../src/template';

export const mapOf = (entries: Record<string, Value>) => new Map(Object.entries(entries));

/** The event that the recorded cases were rendered with. */
export function eventWith(payload: Value): Value {
  return mapOf({
    Name: 'ReceivedMessage',
    Pack: mapOf({ Id: 'Slack.env.prod', Name: 'Slack', Labels: mapOf({ env: 'prod' }) }),
    Payload: payload,
    CreatedAt: timeValue('2024-03-09T14:05:07Z'),
    ReceivedAt: timeValue('2024-03-09T14:05:08Z'),
  });
}

/** `variables` is an object, or its JSON text where the digits matter. */
export function environment(
  variables: object | string = {},
  overrides: Partial<RenderEnvironment> = {},
): RenderEnvironment {
  const json = typeof variables === 'string' ? variables : JSON.stringify(variables);
  return {
    variables: new Map([['Event', eventWith(null)], ...(parseJson(json) as Map<string, Value>)]),
    datastore: () => undefined,
    now: () => Date.parse('2025-06-01T08:30:00.250Z'),
    random: () => 0.5,
    ...overrides,
  };
}

export function render(source: string, variables?: object | string, overrides?: Partial<RenderEnvironment>) {
  return compileTemplate(source).render(environment(variables, overrides));
}

/** The value of an edition 2 template, as text: JSON, unless it is text, a time or a duration. */
export function jinja(source: string, variables?: object | string, overrides?: Partial<RenderEnvironment>) {
  return printValue(compileTemplate(source, 2).evaluate(environment(variables, overrides)), 2);
}

/** JSON in a form that `toEqual` compares by the order of keys, and numbers by value. */
export function comparable(json: JsonValue): unknown {
  if (json instanceof Map) return { entries: [...json].map(([key, member]) => [key, comparable(member)]) };
  if (Array.isArray(json)) return json.map(comparable);
  if (!(json instanceof JsonNumber)) return json;
  const number = Number(json.text);
  if (/^-?\d+$/.test(json.text) && Math.abs(number) < 1e21) return { number: String(BigInt(json.text)) };
  return { number: String(number) };
}

export function failureOf(work: () => unknown): TemplateError {
  try {
    work();
  } catch (error) {
    if (error instanceof TemplateError) return error;
    throw error;
  }
  throw new Error('expected a TemplateError');
}
