import { readFlow } from '../../src/language';
import { accepted, COMMAND, EVENT, scriptOf, steps, testRules } from './reading';

const TRIGGER = 'trigger: { packName: Chat, name: Message }';
const flow = (...lines: string[]) => ['name: f', ...lines, 'do: [exit]'].join('\n');

test('the keys that start runs are compiled with their defaults', () => {
  const source = flow(
    'title: "{{ Events|length }} for {{ Run.Id }}"',
    'tool: true',
    'trigger:',
    '  - { packName: Chat, name: Message, input: { n: 1 } }',
    "  - { schedule: '@daily' }",
    "  - { schedule: '0 9 * * 1-5', zone: Europe/Berlin, missed: all, input: { n: 2 } }",
    'concurrency: { limit: 3 }',
    'throttle: { limit: 5, per: 1h }',
    'batch: { key: "{{ Event.Name }}", within: 1m }',
  );
  expect(readFlow(source).diagnostics).toEqual([]);
  expect(scriptOf(source)).toMatchObject({
    tool: true,
    triggers: [{ name: 'Message', input: '{"n":1}' }],
    schedules: [
      { cron: '@daily', zone: 'UTC', missed: 'last' },
      { cron: '0 9 * * 1-5', zone: 'Europe/Berlin', missed: 'all', input: '{"n":2}' },
    ],
    concurrency: { key: '', mode: 'skip', limit: 3 },
    throttle: { key: '', limit: 5, per: 3_600_000, mode: 'queue' },
    batch: { key: '{{ Event.Name }}', size: 1000, within: 60_000 },
  });
});

test('a flow without them is stored without them', () => {
  const stored = JSON.parse(JSON.stringify(accepted(flow('edition: 1', 'tool: false', 'concurrency: {}'))));
  expect(Object.keys(stored)).toEqual(['kind', 'name', 'concurrency', 'triggers', 'body']);
  expect(stored.concurrency).toEqual({ key: '', mode: 'skip' });
});

describe('an upload refuses', () => {
  testRules('error', [
    ['an unknown edition', flow('edition: §3'), /must be 1 or 2/],
    [
      'a cron text with four fields',
      flow("trigger: { schedule: §'0 9 * *' }"),
      /has 4 fields.*minute, hour/i,
    ],
    ['a schedule that never fires', flow("trigger: { schedule: §'0 9 31 2 *' }"), /never fires/],
    ['a template as a schedule', flow("trigger: { schedule: §'{{ Input.x }}' }"), /never a template/],
    ['an unknown zone', flow("trigger: { schedule: '@daily', zone: §Europe/Berlinn }"), /no time zone/],
    ['"timezone"', flow("trigger: { schedule: '@daily', §timezone: UTC }"), /Did you mean "zone"/],
    ['an unknown choice for missed', flow("trigger: { schedule: '@daily', missed: §al }"), /"all"/],
    ['"cron"', flow("trigger: { §cron: '0 9 * * *' }"), /write "schedule: '0 9 \* \* \*'"/],
    ['a schedule outside the trigger', flow("§schedule: '@daily'"), /under "trigger"/],
    [
      'a schedule with an event',
      flow("trigger: { schedule: '@daily', §packName: P }"),
      /make "trigger" a list/,
    ],
    ['a limit of 0', flow('concurrency: { limit: §0 }'), /whole number from 1/],
    ['a template as a limit', flow('throttle: { limit: §"{{ Input.n }}", per: 1h }'), /never a template/],
    ['a throttle without a span', flow('§throttle: { limit: 1 }'), /"per" is missing/],
    ['a span in words', flow('throttle: { limit: 1, per: §hour }'), /not a duration.*1h30m/],
    ['a span of nothing', flow('throttle: { limit: 1, per: §0s }'), /longer than nothing/],
    ['a template as a span', flow('throttle: { limit: 1, per: §"{{ Input.n }}" }'), /never a template/],
    ['a throttle that restarts', flow('throttle: { limit: 1, per: 1h, mode: §restart }'), /"queue", "skip"/],
    ['a batch that never closes', flow(TRIGGER, '§batch: { key: a }'), /"within", "size" or both/],
    ['a batch too large to read', flow(TRIGGER, 'batch: { size: §10001 }'), /from 1 to 10000/],
    ['a secret in a title', flow('title: "{{ §secret(\'A\') }}"'), /only in a command's input/],
  ]);
});

describe('an upload warns of', () => {
  const step = steps([EVENT, COMMAND]);
  testRules('warning', [
    ['a span that is a bare number', flow('throttle: { limit: 1, per: §60 }'), /Write 60s/],
    ['a batch without a trigger', flow('§batch: { size: 2 }'), /no trigger/],
    ['Events without a batch', flow('title: "{{ §Events|length }}"'), /Only a flow with "batch"/],
    ['Run in a key', flow('throttle: { key: "{{ §Run.Id }}", limit: 1, per: 1h }'), /Run/],
    ['an edition in a step flow', `${step}§edition: 2`, /ignored\. Only a script flow/],
    ["a step flow's title that is no template", `${step}title: §'{{ a'`, /is ignored/],
    ["a step flow's limit that is no number", `${step}concurrency: { limit: §many }`, /is ignored/],
    [
      'a flow that is nearly JSON',
      '{"name": "f", "do": [{"exit": "ok", "output": [§NaN]}]}',
      /not JSON.*read as YAML/,
    ],
  ]);

  test('broken JSON that only the name of its file tells from YAML', () => {
    const source = "{ name: 'f', do: [exit] }";
    expect(readFlow(source).diagnostics).toEqual([]);
    expect(readFlow(source, { isJson: true }).diagnostics).toMatchObject([
      { severity: 'warning', column: 3 },
    ]);
  });
});

describe('an upload hints at', () => {
  const request = (more: string) => `name: f\ndo:\n  - command: { packName: Http, name: Request, ${more} }`;
  testRules('hint', [
    ['a retry that no status sets off', request('§retry: { attempts: 3 }'), /503 is not tried again.*failIf/],
    [
      'a boolean that matches only text',
      flow('trigger: { packName: P, name: E, match: { ok: §true } }'),
      /For the boolean, write True/,
    ],
  ]);

  test('nothing if the request has failIf', () => {
    const source = request("retry: { attempts: 3 }, failIf: '{{ Event.Payload.status >= 500 }}'");
    expect(readFlow(source).diagnostics).toEqual([]);
  });
});

describe('a path of "match"', () => {
  const matching = (path: string, pack = 'P') =>
    flow(`trigger: { packName: ${pack}, name: E, match: { §${JSON.stringify(path)}: x } }`);
  const never = (path: string, fix: RegExp): [string, string, RegExp] => [path, matching(path), fix];
  testRules('warning', [
    never('$.user.id', /Leave out the "\$"/),
    never('/user/id', /Join keys with dots/),
    never('items[*].id', /use "where"/),
    never('items.*.id', /use "where"/),
    never('items[-1]', /use "where"/),
    never('user.name|lower', /use "where"/),
    never('user. id', /Remove the spaces/),
    never('labels[app.io/name]', /labels\['app.io\/name'\]/),
    never("labels['app", /can fit/),
    never('Event.payload.id', /Did you mean "id"/),
    never('Event.Name', /in "where"/),
  ]);
  testRules('hint', [
    never('payload.id', /Did you mean "id"/),
    never('user[name]', /brackets in its name/),
    ["outside a hook's body", matching('action', 'Webhook'), /"body.action"/],
  ]);

  test.each([
    ["labels['app.kubernetes.io/name']", 'P'],
    ["a['*..b']", 'P'],
    ['items[0].id', 'P'],
    ['$type', 'P'],
    ['first name', 'P'],
    ['headers.X-GitHub-Event', 'Webhook'],
    ['body.user[name]', 'Webhook'],
  ])('may be %s', (path, pack) => {
    expect(readFlow(matching(path, pack).replace('§', '')).diagnostics).toEqual([]);
  });
});
