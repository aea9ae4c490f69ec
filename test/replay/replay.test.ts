import { defaultPayloadConverter } from '@temporalio/common';
import type { History } from '@temporalio/common/lib/proto-utils';
import { DefaultLogger, Runtime, Worker } from '@temporalio/worker';
import { allStatements } from '../../src/engine/flow-tree';
import type { Delivery } from '../../src/engine/input';
import { Machine } from '../../src/engine/machine';
import { playTurn, type RunStart, type TurnReply } from '../../src/engine/turn';
import { STATEMENT_TYPES } from '../../src/language/statements';
import { workflowBundle } from '../support/build';
import { historyNames, readHistory } from './histories';

Runtime.install({
  logger: new DefaultLogger('ERROR'),
  telemetryOptions: { logging: { filter: { core: 'ERROR', other: 'ERROR' } } },
  shutdownSignals: [],
});

const names = historyNames();
const decode = defaultPayloadConverter.fromPayload.bind(defaultPayloadConverter);
const startPayloads = ({ events }: History) =>
  events![0].workflowExecutionStartedEventAttributes!.input!.payloads!;
const replyPayloads = ({ events }: History) =>
  events!.flatMap((event) => event.markerRecordedEventAttributes?.details!.result?.payloads ?? []);

function editStart(history: History, change: (start: RunStart) => unknown) {
  const [payload] = startPayloads(history);
  const value = decode<RunStart>(payload);
  change(value);
  Object.assign(payload, defaultPayloadConverter.toPayload(value));
}

const TAMPERED: Record<string, [flow: string, tamper: (history: History) => void, error: RegExp]> = {
  'a flow that has lost its first statement': [
    'control',
    (history) => editStart(history, ({ flow }) => 'body' in flow && flow.body.shift()),
    /The run asks .*list.* where its history answers .*context/,
  ],
  'a timer that the run would not have set': [
    'cancelled',
    (history) => editStart(history, ({ state }) => (state.clock.time -= 2 * 3_600_000)),
    /[Nn]ondeterminism/,
  ],
};

function tampered(title: string) {
  const [flow, tamper] = TAMPERED[title];
  const history = readHistory(names.find((name) => name.endsWith(`/${flow}-1.jsonl`))!);
  tamper(history);
  return history;
}

const errors = new Map<string, Error | undefined>();
beforeAll(async () => {
  const histories = [
    ...names.map((name) => ({ workflowId: name, history: readHistory(name) })),
    ...Object.keys(TAMPERED).map((title) => ({ workflowId: title, history: tampered(title) })),
  ];
  const replays = Worker.runReplayHistories({ workflowBundle: await workflowBundle() }, histories);
  for await (const { workflowId, error } of replays) errors.set(workflowId, error);
});

test.each(names)('%s replays', (name) => {
  expect([errors.has(name), errors.get(name)]).toEqual([true, undefined]);
});

test.each(Object.keys(TAMPERED))('a history with %s does not replay', (title) => {
  expect(errors.get(title)?.message).toMatch(TAMPERED[title][2]);
});

/** The types of the statements that a history's run got to, as opposed to those that its flow merely holds. */
function statementsRun(history: History) {
  const { flow, state, inbox = [] } = decode<RunStart>(startPayloads(history)[0]);
  if (flow.kind === 'steps') return [];
  const signalled = history
    .events!.flatMap((event) => event.workflowExecutionSignaledEventAttributes?.input!.payloads ?? [])
    .flatMap((payload) => decode<Delivery[]>(payload));
  const next = jest.spyOn(Machine.prototype, 'next');
  // Only a turn has a reply.
  for (const reply of replyPayloads(history).flatMap(
    (payload) => decode<TurnReply | undefined>(payload) ?? [],
  ))
    playTurn(flow, state, [...inbox, ...signalled], reply);
  const nodes = new Set(next.mock.results.map(({ value }) => value.place?.node));
  next.mockRestore();
  return allStatements(flow).flatMap(({ node, type }) => (nodes.has(node) ? [type] : []));
}

describe('the histories cover', () => {
  const histories = names.map(readHistory);

  test('every statement', () => {
    expect(new Set(histories.flatMap(statementsRun))).toEqual(new Set(STATEMENT_TYPES));
  });

  test('both kinds of flow', () => {
    const kinds = histories.map((history) => decode<RunStart>(startPayloads(history)[0]).flow.kind);
    expect(new Set(kinds)).toEqual(new Set(['steps', 'script']));
  });

  test.each([
    'timerFiredEventAttributes',
    'timerCanceledEventAttributes',
    'childWorkflowExecutionStartedEventAttributes',
    'workflowExecutionContinuedAsNewEventAttributes',
    'workflowExecutionCompletedEventAttributes',
    'workflowExecutionFailedEventAttributes',
    'workflowExecutionCanceledEventAttributes',
  ] as const)('%s', (kind) => {
    expect(histories.some(({ events }) => events!.some((event) => event[kind]))).toBe(true);
  });
});
