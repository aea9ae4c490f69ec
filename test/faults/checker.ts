import { PACKS } from './cases';
import { checkCounters, checkOnce, checkSchedule, checkThrottle, checkTraced } from './flow-control';
import { type EndedRun, groupBy, type History, type Payload, type Take, type Violation } from './history';
import { interpret, workOf, workOfAction } from './model';

const nameOf = (payload: Payload) => `${payload.case}#${payload.n}`;

/** Every way in which a history breaks a guarantee. */
export async function check(history: History): Promise<Violation[]> {
  const violations = [
    ...checkLog(history),
    ...checkOrder(history),
    ...checkTraced(history),
    ...checkThrottle(history),
    ...checkCounters(history),
    ...checkSchedule(history),
    ...checkTakes(history),
  ];
  for await (const violation of checkEnds(history)) violations.push(violation);
  for (const detail of history.leftOver) violations.push({ kind: 'left over', detail });
  for (const detail of history.mishaps) violations.push({ kind: 'mishap', detail });
  return violations;
}

/** Whatever was acknowledged is in the log once, as it was sent. */
function* checkLog({ events, takes, log }: History): Generator<Violation> {
  const logged = groupBy(log, ({ actionId, name, payload }) => JSON.stringify([actionId, name, payload]));
  for (const { name, payload, id } of events) {
    const entries = logged.get(JSON.stringify([null, name, payload])) ?? [];
    yield* checkOnce(`Event ${nameOf(payload)} is in the log`, entries.length);
    if (entries.length === 1 && entries[0].id !== id)
      yield {
        kind: 'reordered',
        detail: `Event ${nameOf(payload)} got the id ${id}, but is at ${entries[0].id}`,
      };
  }
  for (const { actionId, result } of takes) {
    if (!result) continue;
    const entries = logged.get(JSON.stringify([actionId, result.name, result.payload])) ?? [];
    yield* checkOnce(`The result of ${actionId} is in the log`, entries.length);
  }
}

/** An event that was acknowledged before another was sent comes before it, and the log's time never falls. */
function* checkOrder({ events, log }: History): Generator<Violation> {
  let latestSent = 0;
  for (const { payload, sentAt, acknowledgedAt } of events.toSorted((a, b) => a.id - b.id)) {
    if (acknowledgedAt < latestSent)
      yield { kind: 'reordered', detail: `Event ${nameOf(payload)} is behind one sent after its 202` };
    latestSent = Math.max(latestSent, sentAt);
  }
  for (const [index, { id, time }] of log.entries()) {
    if (time < log[index - 1]?.time) yield { kind: 'reordered', detail: `The log's time falls at ${id}` };
  }
}

function* checkTakes({ takes }: History): Generator<Violation> {
  for (const [id, same] of groupBy(takes, ({ actionId }) => actionId)) {
    yield* checkOnce(`Action ${id} was handed out`, same.length);
  }
}

/** Each case's runs and commands are those of the pure interpreter, for the same log. */
async function* checkEnds({ log, runs, takes }: History): AsyncGenerator<Violation> {
  const logByCase = groupBy(
    log.filter(({ packName }) => PACKS.includes(packName)),
    ({ payload }) => payload.case,
  );
  const runsByCase = groupBy(runs, ({ context }) => context.case);
  const takesByCase = groupBy(takes, ({ input }) => input.case);
  for (const name of new Set([...logByCase.keys(), ...runsByCase.keys(), ...takesByCase.keys()])) {
    const taken = takesByCase.get(name) ?? [];
    const model = await interpret(logByCase.get(name) ?? [], taken);
    const [expected, found] = [model.runs, runsByCase.get(name) ?? []].map(describeRuns);
    if (found !== expected) yield { kind: 'wrong end', detail: `${name} ended as ${found}, not ${expected}` };
    for (const { id } of model.unasked) {
      yield { kind: 'wrong end', detail: `Entry ${id} answers a command that ${name} had no cause to send` };
    }
    yield* checkCommands(taken, model.actions);
  }
}

/** Runs of different flows may start in any order. */
function describeRuns(runs: EndedRun[]) {
  return JSON.stringify(runs.toSorted((a, b) => a.flow.localeCompare(b.flow)));
}

function* checkCommands(
  takes: Take[],
  actions: Awaited<ReturnType<typeof interpret>>['actions'],
): Generator<Violation> {
  const sentByWork = groupBy(actions, workOfAction);
  for (const [work, taken] of groupBy(takes, ({ command, input }) => workOf(command, input))) {
    const sent = sentByWork.get(work) ?? [];
    if (taken.length > sent.length)
      yield {
        kind: 'doubled',
        detail: `${work} was sent ${sent.length} times, and handed out ${taken.length}`,
      };
    // A command's own timeout counts from its queueing, which the model does earlier than any server.
    const deadline = (sent[0]?.timedOut ? undefined : sent[0]?.deadline) ?? Infinity;
    for (const { askedAt } of taken) {
      if (askedAt > deadline)
        yield { kind: 'late', detail: `${work} was handed out ${askedAt - deadline} ms late` };
    }
  }
}
