import { writeTest } from '../../src/flow-tests/write-test';
import { play, read, story } from './reading';

const FLOW = `name: main
edition: 2
title: 'Order {{ Input.order }}'
inputs: { order: { type: integer, default: 7 } }
do:
  - store: { key: orders, add: 1 }
  - emit: { name: Ordered, payload: { order: '{{ Input.order }}' } }
  - ask:
      title: 'Ship {{ Input.order }}?'
      choices: [ship, hold]
      fields: { boxes: { type: integer, default: 1 } }
    as: answer
  - exit: answered
    output: '{{ answer.Payload }}'
onFatal:
  - trace: failed
finally:
  - command: { packName: P, name: Tidy }
`;

const TIDY = '{ expectCommand: P.Tidy, answer: Tidied }';

const STORY = [
  '{ start: main, input: { order: x }, refused: whole number }',
  'start',
  '{ start: main, input: { order: 8 } }',
  '{ expectItem: orders, value: 2 }',
  '{ expectItem: other, value: null }',
  '{ expectEvent: Flows.Ordered, payload: { order: 8 } }',
  '{ expectEvent: Flows.Ordered, payload: { order: 7 } }',
  'expectQuestion',
  "{ expectQuestion: 'Ship 8?', answer: ship, fields: { boxes: '2' }, by: ops }",
  TIDY,
  'expectRun: { title: Order 8, output: { choice: ship, fields: { boxes: 2 }, by: ops } }',
  'cancel: { number: 1, force: true }',
  'expectRun: { number: 1, status: cancelled }',
];

test("a test sees items, emitted events and questions, and the flow's own handlers count in coverage", async () => {
  expect(await play(FLOW, STORY)).toEqual({
    failure: undefined,
    unreached: [{ line: 16, description: 'trace' }],
  });
});

test('those steps are written as they are read', () => {
  const stepsOf = (source: string) =>
    read(source, FLOW).tests![0]!.steps.map((step) => ({ ...step, line: 0 }));
  expect(stepsOf(writeTest(read(story(STORY), FLOW).tests![0]!))).toEqual(stepsOf(story(STORY)));
});

test('a cancel without force lets the run clean up', async () => {
  const steps = [
    'start',
    'cancel',
    'expectRun: { status: running }',
    TIDY,
    'expectRun: { status: cancelled }',
  ];
  expect((await play(FLOW, steps)).failure).toBeUndefined();
});

test.each([
  [['{ start: main, refused: required }'], /is not refused/],
  [['{ start: main, input: { order: x }, refused: required }'], /must be a whole number/],
  [['{ expectItem: orders, value: 2 }'], /item orders is not as expected/],
  [['{ expectItem: orders, value: null }'], /item orders is not as expected/],
  [['{ expectEvent: Flows.Ordered, payload: { order: 8 } }'], /event Flows.Ordered is not as expected/],
  [['expectEvent: Flows.Ordered', 'expectEvent: Flows.Ordered'], /no event Flows.Ordered/],
  [['send: Flows.Other', 'expectEvent: Flows.Other'], /no event Flows.Other/],
  [['expectQuestion: Ship 9?'], /open question is not as expected/],
  [['{ expectQuestion: null, answer: drop }'], /must be one of "ship", "hold"/],
  [['{ expectQuestion: null, answer: ship }', 'expectQuestion'], /no open question/],
  [['expectRun: { title: Order 8 }'], /not as expected/],
])('a test fails at %j', async (steps, message) => {
  const { failure } = await play(FLOW, ['start', ...steps]);
  expect(failure).toMatchObject({ line: 4 + steps.length, message: expect.stringMatching(message) });
});

test('a test masks a secret that a pack sends back', async () => {
  const flow = `name: main
do:
  - command: { packName: P, name: Do, input: "{{ secret('KEY') }}" }
  - trace: '{{ Event.Payload }}'`;
  const steps = [
    'start',
    '{ expectCommand: P.Do, input: a-long-private-key, answer: Done, payload: a-long-private-key }',
    "expectRun: { traces: ['[secret KEY]'] }",
  ];
  expect((await play(flow, steps, 'secrets: { KEY: a-long-private-key }')).failure).toBeUndefined();
});
