import { RUN_STATUSES } from '../api/run-statuses';
import { ANY, DURATION, listOf, NAME, ref, TEXT, TEXT_MAP } from '../language/key-schemas';
import { optional, required, table, type Schema } from '../language/yaml/keys';

const TOPIC_OR_TEXT: Schema = { anyOf: [{ type: 'string', pattern: '^[^.]+\\..' }, ref('topic')] };
const FLOW: Schema = { type: ['string', 'object'] };

export const TOPIC = table('an event or command', {
  packName: required(NAME, 'The name of the pack.'),
  name: required(NAME, 'The name of the event or command.'),
  packLabels: optional(
    TEXT_MAP,
    'The labels of the pack that sends the event, or that the command asks for.',
  ),
});

const RUN_KEYS = {
  flow: optional(NAME, 'The name of the flow that the run belongs to. By default, the flow under test.'),
  number: optional(
    { type: 'integer', minimum: 1 },
    'Which run of that flow, from 1. By default, the latest.',
  ),
};

export const CANCEL = table('"cancel"', {
  ...RUN_KEYS,
  force: optional({ type: 'boolean' }, 'With true, the run does not clean up.'),
});

export const RUN_EXPECTATION = table(
  '"expectRun"',
  {
    ...RUN_KEYS,
    status: optional({ enum: RUN_STATUSES }, 'The status of the run.'),
    title: optional(TEXT, 'Its title.'),
    result: optional(TEXT, 'The result that it exited with.'),
    output: optional(ANY, 'Its output. Keys that are left out may hold anything.'),
    error: optional(NAME, 'Text that its error must contain.'),
    context: optional({ type: ['object', 'null'] }, 'Entries that its context must have.'),
    traces: optional(listOf(TEXT), 'All of its traces so far, in order.'),
    waitingFor: optional(
      listOf(NAME),
      'All that it waits for, in the words of the API, such as "expire 1h".',
    ),
  },
  { trace: 'Write "traces", with a list.', state: 'Write "status".', exit: 'Write "result".' },
);

const payload = optional(ANY, 'Any JSON value. It is data, so a template in it stays text.');

/** Each step is named by a key of its own, beside which the other keys of its table stand. */
export const STEPS = {
  send: table(
    'a "send" step',
    {
      send: required(TOPIC_OR_TEXT, 'Sends an event, written as Pack.Event.', TOPIC),
      payload,
      createdAt: optional({ type: 'string' }, "The event's own time, in RFC 3339. By default, now."),
    },
    { input: 'An event has a "payload".' },
  ),
  start: table(
    'a "start" step',
    {
      start: required(
        TEXT,
        'Starts the script flow of this name, as the API does. By default, the flow under test.',
      ),
      input: optional(ANY, 'Any JSON value, which the run reads as Input.'),
      refused: optional(NAME, 'The start must be refused, with this text in the reason.'),
    },
    { payload: 'A run is started with an "input".' },
  ),
  expectCommand: table('an "expectCommand" step', {
    expectCommand: required(
      TOPIC_OR_TEXT,
      'Takes a command, written as Pack.Command, as its pack would.',
      TOPIC,
    ),
    input: optional(ANY, 'The input that it must have. Keys that are left out may hold anything.'),
    answer: optional(NAME, 'Answers it at once with the result of this name, or with FATAL.'),
    payload,
    id: optional(NAME, 'A name by which a later "answer" step can refer to it.'),
  }),
  answer: table('an "answer" step', {
    answer: required(NAME, 'Answers a command that was taken with the result of this name, or with FATAL.'),
    payload,
    to: optional(NAME, 'The id of an "expectCommand" step. By default, the latest that has no answer.'),
  }),
  wait: table('a "wait" step', { wait: required(DURATION, 'Moves the clock on by this much.') }),
  cancel: table('a "cancel" step', {
    cancel: required({ anyOf: [{ type: 'null' }, ref('cancel')] }, 'Cancels a run, as the API does.', CANCEL),
  }),
  expectNoCommand: table('an "expectNoCommand" step', {
    expectNoCommand: required({ type: 'null' }, 'Checks that no command is waiting for a pack.'),
  }),
  expectQuestion: table(
    'an "expectQuestion" step',
    {
      expectQuestion: required(TEXT, 'Checks that a question with this title is open. By default, any.'),
      answer: optional(NAME, 'Answers it with this choice.'),
      fields: optional({ type: ['object', 'null'] }, 'Answers it with these values.'),
      by: optional(NAME, 'Answers it in this name.'),
    },
    { choice: 'Write "answer".', payload: 'A question is answered with "answer" and "fields".' },
  ),
  expectEvent: table('an "expectEvent" step', {
    expectEvent: required(
      TOPIC_OR_TEXT,
      'Checks that a run has emitted an event, written as Flows.Event.',
      TOPIC,
    ),
    payload: optional(ANY, 'The payload that it must have. Keys that are left out may hold anything.'),
  }),
  expectItem: table('an "expectItem" step', {
    expectItem: required(NAME, 'Checks the datastore item with this key.'),
    value: required(
      ANY,
      'Its value, or null if it must be absent. Keys that are left out may hold anything.',
    ),
  }),
  expectRun: table('an "expectRun" step', {
    expectRun: required(ref('runExpectation'), 'Checks a run.', RUN_EXPECTATION),
  }),
  expectRuns: table('an "expectRuns" step', {
    expectRuns: required({ type: 'integer', minimum: 0 }, 'Checks how many runs there have been.'),
    flow: optional(NAME, 'The flow whose runs are counted. By default, the flow under test.'),
  }),
};

export type StepType = keyof typeof STEPS;
export const STEP_TYPES = Object.keys(STEPS) as StepType[];
/** These may be written as a word alone. */
export const BARE_STEPS = ['start', 'cancel', 'expectNoCommand', 'expectQuestion'] as const;

const SET_UP = {
  flows: optional(listOf(FLOW), 'Other flows to load: each a path from this file, or a flow written out.'),
  datastore: optional(
    { type: ['object', 'null'] },
    'Datastore items by key. Text is a text item; the rest is JSON.',
  ),
  secrets: optional(TEXT_MAP, 'The values of secrets, by name.'),
  now: optional({ type: 'string' }, 'When the clock starts, in RFC 3339. By default, 2030-01-01T00:00:00Z.'),
  seed: optional({ type: 'integer', minimum: 0 }, 'Fixes the random values. By default, 0.'),
};
export type SetUpKey = keyof typeof SET_UP;

export const TEST = table(
  'a test',
  {
    name: required(NAME, 'What the test shows.'),
    ...SET_UP,
    steps: required(
      { type: 'array', minItems: 1, items: ref('step') },
      'What happens and what is expected, in order.',
    ),
  },
  { do: 'What a test does is in "steps".' },
);

export const TEST_FILE = table('a test file', {
  flow: optional(
    FLOW,
    'The flow under test: a path from this file, or a flow written out. By default, the file of this name without ".test".',
  ),
  ...SET_UP,
  tests: required(
    { type: 'array', minItems: 1, items: ref('test') },
    'The tests. Each begins on an empty server.',
    TEST,
  ),
});
