import { checkInput, inputsJsonSchema, readFlow, type Catalog } from '../../src/language';
import { stringifyJson } from '../../src/template';
import { accepted, said, script, scriptOf, testRules } from './reading';

const declaring = (inputs: string, more = '') =>
  `name: f\nedition: 2\ninputs: { ${inputs} }\ndo: [exit]\n${more}`;
const check = (inputs: string, json?: string) => checkInput(scriptOf(declaring(inputs)).inputs, json);

describe('an input', () => {
  test.each([
    ['type: number', '"19.5"', '19.5'],
    ['type: number', '" -.5 "', '-0.5'],
    ['type: integer', '"08"', '8'],
    ['type: integer', '"9007199254740993"', '9007199254740993'],
    ['type: integer', '3.0', '3.0'],
    ['type: boolean', '"True"', 'true'],
    ['type: boolean', '"false"', 'false'],
    ['type: string', '"007"', '"007"'],
    ['type: array, items: { type: integer }', '["1",2]', '[1,2]'],
    ['type: object', '{"2":1,"1":2}', '{"2":1,"1":2}'],
    ['type: number, enum: [1, 2.5]', '"2.50"', '2.50'],
    ['type: number, minimum: 1, maximum: 1', '1', '1'],
    ["type: string, pattern: 'b+'", '"abc"', '"abc"'],
    ['type: string, default: null', 'null', 'null'],
    ['description: Anything', '[null]', '[null]'],
  ])('of { %s } takes %s as %s', (schema, given, kept) => {
    expect(check(`x: { ${schema} }`, `{"x":${given}}`)).toEqual({ json: `{"x":${kept}}` });
  });

  test.each([
    ['type: number', '"1,250"', 'be a number, but it is the text "1,250"'],
    ['type: number', '""', 'be a number'],
    ['type: number', '"NaN"', 'be a number'],
    ['type: integer', '"1.5"', 'be a whole number'],
    ['type: boolean', '"yes"', 'be true or false'],
    ['type: string', '7', 'be text, but it is the number 7'],
    ['type: string', 'null', 'be text, but it is null'],
    ['type: array', '"a"', 'be a list'],
    ['enum: [a, b]', '"c"', 'be one of "a", "b"'],
    ['enum: [9007199254740993]', '9007199254740992', 'be one of'],
    ['type: integer, minimum: 1', '"0"', 'be at least 1'],
    ['type: integer, maximum: 5', '6', 'be at most 5'],
    ["type: string, pattern: '^(a+)+$'", `"${'a'.repeat(50)}!"`, 'match the pattern'],
  ])('of { %s } refuses %s', (schema, given, demand) => {
    expect(check(`x: { ${schema} }`, `{"x":${given}}`).faults).toEqual([
      expect.stringContaining(`The input "x" must ${demand}`),
    ]);
  });
});

test('defaults fill in what is absent, and a default that is text stays as typed', () => {
  const inputs = 'version: { type: string, default: 1.10 }, hosts: { type: array, default: [] }';
  expect(check(inputs)).toEqual({ json: '{"version":"1.10","hosts":[]}' });
});

test('every fault is named', () => {
  const inputs = 'app: { type: string }, ports: { type: array, items: { type: integer } }';
  expect(check(inputs, '{"apq":"shop","ports":[80,"http"]}').faults).toEqual([
    'The input "app" is required.',
    'Item 2 of the input "ports" must be a whole number, but it is the text "http".',
    'There is no input "apq". Did you mean "app"?',
  ]);
});

test('a flood of faults is cut short', () => {
  const json = JSON.stringify({ x: Array.from({ length: 10_000 }, () => 'a') });
  const { faults } = check('x: { items: { type: number } }', json);
  expect([faults!.length, faults!.at(-1)]).toEqual([51, 'There are more faults.']);
});

test('a flow takes any input without "inputs", and none with an empty one', () => {
  expect(checkInput(undefined, '[1]')).toEqual({ json: '[1]' });
  expect(check('', '{"__proto__":1}').faults).toEqual(['There is no input "__proto__". None is declared.']);
  expect(check('', '[1]').faults).toEqual([expect.stringContaining('must be a map')]);
});

test('declarations give a JSON Schema', () => {
  const { inputs } = scriptOf(declaring('a: { type: integer, minimum: 1 }, b: { enum: [x], default: x }'));
  expect(JSON.parse(stringifyJson(inputsJsonSchema(inputs!)))).toEqual({
    type: 'object',
    properties: { a: { type: 'integer', minimum: 1 }, b: { enum: ['x'], default: 'x' } },
    required: ['a'],
    additionalProperties: false,
  });
});

describe('a declaration is refused for', () => {
  testRules('error', [
    ['a type alone', declaring('x: §number'), /Write \{ type: number \}/],
    ["another language's type", declaring('x: { type: §list }'), /Did you mean "array"/],
    ['"required"', declaring('x: { §required: true }'), /unless it has a "default"/],
    ['a default of another type', declaring('x: { type: number, default: §many }'), /must be a number/],
    ['a default that is no choice', declaring('x: { enum: [a], default: §b }'), /one of "a"/],
    ['no choices', declaring('x: { enum: §[] }'), /allows no value/],
    ['a bound on text', declaring('x: { type: string, §minimum: 1 }'), /does not apply/],
    ['bounds that cross', declaring('x: { minimum: 2, maximum: §1 }'), /Swap/],
    ['a bad pattern', declaring("x: { pattern: §'(' }"), /not a valid regular expression/],
  ]);
});

const SCHEMA = {
  type: 'object',
  properties: {
    sql: { type: 'string', 'x-no-templates': 'Put the value in params.' },
    limit: { type: 'integer', minimum: 1 },
    params: { type: 'array', items: { anyOf: [{ type: 'number' }, { type: 'boolean' }] } },
    options: { $ref: '#/$defs/options' },
    loop: { $ref: '#/properties/loop' },
  },
  required: ['sql'],
  additionalProperties: false,
  $defs: { options: { type: 'object', properties: { mode: { enum: ['fast', 'safe'] } } } },
};

const catalog: Catalog = {
  flow: () => accepted(declaring('app: { type: string }').replace('name: f', 'name: child')),
  packs: (name) =>
    name === 'Db' ? [{ commands: [{ name: 'Query', events: [], input: SCHEMA }], events: [] }] : [],
  packNames: () => ['Db', 'Http'],
};

const query = (input: string) => script(`command: { packName: Db, name: Query, input: { ${input} } }`);
const triggered = (more: string) => declaring('app: { type: string }', more);

describe('an input that is written out gets a warning for', () => {
  testRules(
    'warning',
    [
      ['a misspelt key, once', query('§sqk: a'), /not an input of the command Db.Query.*"sql"/],
      ['a missing key', script('command: { packName: Db, §name: Query }'), /lacks "sql"/],
      ['text for a number', query('sql: a, limit: §all'), /must be a whole number/],
      ['a number out of range', query('sql: a, limit: §0'), /at least 1/],
      ['an item that fits no alternative', query('sql: a, params: [1, §x]'), /must be a number/],
      ['a choice behind a reference', query('sql: a, options: { mode: §slow }'), /one of "fast", "safe"/],
      ['a template where none may stand', query('sql: §"select {{ Input }}"'), /Put the value in params/],
      ["a chained flow's type", script('chain: { flow: child, input: { app: §7 } }'), /must be text/],
      [
        'a chain without it',
        script('chain: { §flow: child }'),
        /lacks "app", which the flow "child" requires/,
      ],
      ['a trigger without it', triggered('§trigger: { packName: P, name: E }'), /lacks "app"/],
      [
        'a schedule with another',
        triggered("trigger: { schedule: '@daily', input: { app: a, §b: 1 } }"),
        /"b"/,
      ],
    ],
    { catalog },
  );

  test.each([
    'sql: 7, limit: "5", params: "[1]"',
    'sql: a, limit: "{{ Input }}", params: [1, "true"]',
    'sql: a, limit: null, loop: 1, options: { other: 1 }',
  ])('nothing that the pack would take: { %s }', (input) => {
    expect(readFlow(query(input), { catalog }).diagnostics.map(said)).toEqual([]);
  });
});

describe("a pack's name", () => {
  const catching = (pack: string, name = 'RunFailed') =>
    script(`catch: { packName: ${pack}, name: ${name} }`);
  testRules(
    'warning',
    [
      ['is a near miss', script('command: { packName: §Htpp, name: Get }'), /No pack named "Htpp".*"Http"/],
      ['has another letter case', catching('§db'), /Did you mean "Db"/],
      ["is Catchflow's, with an event that it lacks", catching('Catchflow', '§RunFaild'), /"RunFailed"/],
    ],
    { catalog },
  );
  testRules('hint', [["is close to Catchflow's own", catching('§CatchFlow'), /"Catchflow"/]], { catalog });

  test.each(['Deployer', 'Flows', 'Catchflow'])('may be %s, which has not registered', (name) => {
    expect(readFlow(catching(name), { catalog }).diagnostics).toEqual([]);
  });
});
