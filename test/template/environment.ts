import {
  compileTemplate,
  parseJson,
  TemplateError,
  timeValue,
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

export function failureOf(work: () => unknown): TemplateError {
  try {
    work();
  } catch (error) {
    if (error instanceof TemplateError) return error;
    throw error;
  }
  throw new Error('expected a TemplateError');
}
