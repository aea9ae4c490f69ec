import { readFlow } from '../../src/language';
import { accepted, COMMAND, EVENT, said, steps, stepsOf, testRules, withCommand } from './reading';

describe('a step flow compiles', () => {
  test('with every key', () => {
    const source = `
name: build
description: |
  Two
  lines
concurrency: { key: "{{ Context.app }}", mode: queue }
steps:
  - id: start
    event: { packName: Chat, name: Message, packLabels: { env: prod } }
    context: { 2: b, 1: a, __proto__: c }
    criteria: "{{ Event.Payload.ok }}"
    command:
      packName: Builder
      name: Build
      packLabels: { zone: "{{ Context.zone }}" }
      input: { 2: [1, null], 1: "{{ Context.app }}" }
      timeout: 1h30m
      retry: { attempts: 3, delay: "{{ Context.delay }}" }
  - dependsOn: [start]
    event: { packName: Builder, name: FATAL }
    chain: { flow: mend, input: 7 }
`;
    expect(readFlow(source).diagnostics).toEqual([]);
    expect(accepted(source)).toStrictEqual({
      kind: 'steps',
      name: 'build',
      description: 'Two\nlines\n',
      concurrency: { key: '{{ Context.app }}', mode: 'queue' },
      steps: [
        {
          id: 'start',
          event: {
            packName: 'Chat',
            name: 'Message',
            packLabels: [['env', 'prod']],
            context: [
              ['2', 'b'],
              ['1', 'a'],
              ['__proto__', 'c'],
            ],
            where: '{{ Event.Payload.ok }}',
          },
          command: {
            packName: 'Builder',
            name: 'Build',
            packLabels: [['zone', '{{ Context.zone }}']],
            input: '{"2":[1,null],"1":"{{ Context.app }}"}',
            timeout: 5_400_000,
            retry: { attempts: 3, delay: '{{ Context.delay }}' },
          },
        },
        {
          id: 'step-2',
          anonymous: true,
          dependsOn: ['start'],
          event: { packName: 'Builder', name: 'FATAL' },
          chain: { flow: 'mend', input: '7' },
        },
      ],
    });
  });

  test.each(['name: f', 'name: f\nsteps:', 'name: f\nsteps: []', '{"name":"f","steps":null,"links":[]}'])(
    'without steps: %j',
    (source) =>
      expect(readFlow(source)).toMatchObject({ flow: { kind: 'steps', steps: [] }, diagnostics: [] }),
  );

  test('without what is empty', () => {
    const empty = ['id: ""', 'dependsOn: []', 'criteria: " "', 'context: {}'];
    expect(stepsOf(steps([EVENT, COMMAND, ...empty]))).toStrictEqual(stepsOf(steps([EVENT, COMMAND])));
  });

  test('with a name of its own for each step that has no id', () => {
    const source = steps([EVENT, COMMAND], [EVENT, COMMAND], ['id: step-1', EVENT, COMMAND]);
    expect(stepsOf(source).map(({ id }) => id)).toEqual(['step-1-2', 'step-2', 'step-1']);
  });

  test('with one run at a time, and the others skipped, by default', () => {
    expect(accepted('name: f\nconcurrency: {}').concurrency).toEqual({ key: '', mode: 'skip' });
  });

  test('with keys in any letter case', () => {
    const source = steps(['id: a', EVENT, COMMAND], ['dependsOn: [a]', EVENT, COMMAND]);
    const shouted = source.replace(/\w+:/g, (key) => key.toUpperCase());
    expect(readFlow(shouted)).toMatchObject({ flow: accepted(source), diagnostics: [] });
  });

  test.each(['007', 'no', '1.10', '0x1F', '1_000', 'True', '.inf'])(
    'with %s as typed where text is wanted',
    (word) => {
      const event = `event: { packName: ${word}, name: ${word}, packLabels: { ${word}: ${word} } }`;
      const source = steps([`id: ${word}`, event, `context: { ${word}: ${word} }`, COMMAND]);
      expect(readFlow(source).diagnostics).toEqual([]);
      expect(stepsOf(source)[0]).toMatchObject({
        id: word,
        event: { packName: word, name: word, packLabels: [[word, word]], context: [[word, word]] },
      });
    },
  );
});

describe("a command's input", () => {
  test.each([
    ['yes', 'true', true],
    ['No', 'false', true],
    ['ON', 'true', true],
    ['off', 'false', true],
    ['y', 'true', true],
    ['n', 'false', true],
    ['010', '8', true],
    ['1_000', '1000', true],
    ['0b11', '3', true],
    ['+5', '5', true],
    ['1e3', '"1e3"', true],
    ['{ a: 1, a: 2 }', '{"a":2}', true],
    ['"yes"', '"yes"', false],
    ['!!str 010', '"010"', false],
    ['true', 'true', false],
    ['0x1F', '31', false],
    ['12:30', '"12:30"', false],
    ['2024-03-09', '"2024-03-09"', false],
    ['1.0e+3', '1.0e+3', false],
    ['-.5', '-0.5', false],
    ['1700000000.123400', '1700000000.123400', false],
    ['12345678901234567890123', '12345678901234567890123', false],
    ['{ a: [~, null], b: }', '{"a":[null,null],"b":null}', false],
    ['{ n: 1, 007: 2, null: 3, "{{ oops": 4 }', '{"n":1,"007":2,"null":3,"{{ oops":4}', false],
    ['[&a { x: 1 }, *a]', '[{"x":1},{"x":1}]', false],
    ['[&a { x: 1, z: 1 }, { x: 2, <<: *a }]', '[{"x":1,"z":1},{"x":2,"z":1}]', false],
    ['[&a { x: 1, z: 1 }, { <<: *a, x: 2 }]', '[{"x":1,"z":1},{"x":2,"z":1}]', false],
    ['{ <<: [{ x: 1 }, { x: 2, z: 2 }] }', '{"x":1,"z":2}', false],
    ['{ "<<": 1 }', '{"<<":1}', false],
    ['https://example.com//a#b', '"https://example.com//a#b"', false],
    ['//example.com/logo.png', '"//example.com/logo.png"', false],
    [`"{{ secret('TOKEN') }}"`, `"{{ secret('TOKEN') }}"`, false],
    ['"{{ Event.Payload|native }}"', '"{{ Event.Payload|native }}"', false],
    ['null', undefined, false],
  ])('%s is %s', (typed, json, warns) => {
    const source = withCommand(`input: ${typed}`);
    expect(stepsOf(source)[0]?.command?.input).toBe(json);
    expect(readFlow(source).diagnostics.map(({ line }) => line)).toEqual(warns ? [7] : []);
  });

  test('keeps the meaning that JSON gives it', () => {
    const event = '{"packName":"a","name":"b"}';
    const input = '[1e3,"yes","\\/\\ud83d\\ude00"]';
    const source = `{"name":"f","steps":[{"event":${event},"command":{"packName":"a","name":"b","input":${input}}}]}`;
    expect(stepsOf(source)[0]?.command?.input).toBe('[1e3,"yes","/😀"]');
  });
});

describe('a step flow is refused for', () => {
  testRules('error', [
    ['no name', '§steps: []', /^: "name" is missing from a step flow\. Add it/],
    ['an empty name', 'name: §""', /^name: "name" is empty/],
    ['a name that is null', 'name: §null', /write "null"/],
    ['a name that is a list', 'name: §[a]', /must be text, but it is a list/],
    ['a name on two lines', 'name: §"a\\nb"', /holds a line break/],
    ['a long name', `name: §${'a'.repeat(256)}`, /longer than 255/],
    ['a name that a URL would drop', 'name: §..', /cannot stand in a flow's URL/],
    ['steps that are a map', 'name: f\nsteps: §{ a: b }', /^steps: "steps" must be a list/],
    ['a step that is text', steps(['§hello']), /^steps\[0\]: An item of "steps" must be a map/],
    ['no event', steps([`§${COMMAND}`]), /^steps\[0\]: "event" is missing from a step/],
    ['no command', steps([`§${EVENT}`]), /"command" is missing from a step/],
    ['no pack name', steps(['§event: { name: a }', COMMAND]), /^steps\[0\]\.event: "packName" is missing/],
    ['an empty command', steps([EVENT, '§command:']), /Indent its keys under it/],
    ['a command that is text', steps([EVENT, 'command: §Chat.Say']), /as \{ packName: …, name: … \}/],
    ['a command that is a list', steps([EVENT, 'command: §[a]']), /without "- "/],
    ['a command and a chain', steps([EVENT, COMMAND, '§chain: { flow: g }']), /not both/],
    ['a chain without a flow', steps([EVENT, '§chain: {}']), /"flow" is missing from a chain/],
    ['a dependsOn that is text', steps(['dependsOn: §a', EVENT, COMMAND]), /must be a list, but it is "a"/],
    [
      'a dependsOn that names no step',
      steps(['id: build', EVENT, COMMAND], ['dependsOn: [build, §biuld]', EVENT, COMMAND]),
      /^steps\[1\]\.dependsOn\[1\]: No step has the id "biuld"\. Did you mean "build"\?/,
    ],
    ['a repeated id', steps(['id: a', EVENT, COMMAND], ['id: §a', EVENT, COMMAND]), /already used on line 3/],
    [
      'a context value that is a map',
      steps([EVENT, COMMAND, 'context: { a: §{ b: c } }']),
      /context\.a: .*must be text/,
    ],
    ['a number that JSON lacks', withCommand('input: §.inf'), /JSON has no number \.inf/],
    ['a bad timeout', withCommand('timeout: §5 weeks'), /"5 weeks" is not a duration\. Write a number/],
    ['no attempts', withCommand('retry: { attempts: §0 }'), /a whole number from 1/],
    [
      'a bad delay',
      withCommand('retry: { attempts: 2, delay: §-1 }'),
      /retry\.delay: "-1" is not a duration/,
    ],
    ['an unknown mode', 'name: f\nconcurrency: { mode: §queu }', /Did you mean "queue"/],
    ['both kinds of body', 'name: f\nsteps: []\n§do: []', /never both/],
  ]);
});

describe('a step flow gets a warning for', () => {
  testRules('warning', [
    [
      'an unknown key',
      withCommand('§labels: { a: b }'),
      /command\.labels: .* is ignored\. Did you mean "packLabels"/,
    ],
    ['an unknown key with no near miss', 'name: f\n§owner: ops', /Its keys are "name", "description"/],
    ["a command's key beside it", steps([EVENT, COMMAND, '§input: 1']), /Indent it under "command"/],
    ["a step's key inside its command", withCommand('§criteria: true'), /line it up with "command"/],
    ['input that is not indented', withCommand('input:', '§message: a'), /If it belongs to "input"/],
    ["a script's word for criteria", steps([EVENT, COMMAND, '§where: true']), /is "criteria"/],
    ['a timeout that looks like seconds', withCommand('timeout: §30'), /only 30 ms.* Write 30s/],
    [
      'a comparison outside the braces',
      steps([EVENT, COMMAND, 'criteria: §"{{ Event.Name }} == 1"']),
      /outside/,
    ],
    ['two conditions', steps([EVENT, COMMAND, 'criteria: §"{{ true }} and {{ true }}"']), /inside one/],
    ['a name with a stray space', steps([EVENT, 'command: { packName: a, name: §"Say " }']), /match exactly/],
    ['a key that objects inherit', 'name: f\n§constructor: x', /"constructor" is not a key/],
    ['a repeated key', 'name: f\n§name: g', /repeated, and the last one wins/],
    ['a key repeated in another case', 'name: f\n§Name: g', /repeated, and the last one wins/],
    ['a word that is a boolean', withCommand('input: { country: §NO }'), /"NO" is read as false/],
    ['criteria without braces', steps([EVENT, COMMAND, 'criteria: §Event.Payload.ok']), /inside "\{\{ \}\}"/],
    ['a template as a name', steps([EVENT, 'command: { packName: a, name: §"{{ x }}" }']), /never templates/],
    [
      'a step that only follows itself',
      steps(['id: a', 'dependsOn: §[a]', EVENT, COMMAND]),
      /can never fire/,
    ],
  ]);
});

test('all problems are reported at once, in the order of the file', () => {
  const source = steps(
    ['id: a', 'dependsOn: [ghost]', EVENT, COMMAND],
    ['id: a', 'evnt: {}', 'command: { packName: Chat, name: Say, timeout: soon }'],
  );
  expect(readFlow(source).diagnostics.map((found) => `${found.line} ${said(found)}`)).toEqual([
    expect.stringMatching(/^4 .*No step has the id "ghost"/),
    expect.stringMatching(/^7 .*"event" is missing from a step\. Rename "evnt" to "event"/),
    expect.stringMatching(/^7 .*already used on line 3/),
    expect.stringMatching(/^8 .*"evnt" is not a key/),
    expect.stringMatching(/^9 .*not a duration/),
  ]);
});
