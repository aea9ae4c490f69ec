import { shorten } from '../engine/context';
import { formatDuration } from '../engine/duration';
import { allStatements } from '../engine/flow-tree';
import { describeOutcome } from '../engine/machine';
import type { ActionRecord, RunRecord } from '../ledger/records';
import type { Waiting } from '../engine/run';
import { explainUnstarted } from '../rules';
import { stateOf } from '../rules/actions';
import type { Sandbox } from './sandbox';

const MOST_OF_A_KIND = 5;

/** Says where things stand, for the reader of a failed test. */
export async function describeSituation(sandbox: Sandbox): Promise<string[]> {
  const { simulation } = sandbox;
  const { ledger, now } = simulation;
  const errors = [
    ...ledger.notes.filter(({ type, runId }) => type === 'error' && runId === undefined),
    ...[...ledger.histories.values()].flat().filter(({ type }) => type === 'error'),
  ];
  const missed = [...ledger.actionRecords.values()].filter(
    (action) =>
      !action.states.some(({ value }) => value === 'PENDING') &&
      (stateOf(action) !== 'NEW' || (action.deadline ?? Infinity) <= now),
  );
  return [
    ...(now > sandbox.test.now ? [`The clock has moved ${formatDuration(now - sandbox.test.now)}.`] : []),
    ...latest(sandbox.runs(), 'runs', (run) => describeRun(run, now)),
    ...latest(simulation.offered(), 'commands', (action) => [`Not yet expected: ${describeCommand(action)}`]),
    ...latest(missed, 'commands', (action) => [
      `Withdrawn before it was expected: ${describeCommand(action)}`,
    ]),
    ...latest(errors, 'errors', ({ message = '' }) => [message]),
    ...(await describeLastEvent(sandbox)),
    ...missingFlows(sandbox).map(
      (name) => `The chained flow ${name} is not loaded. Add its file to "flows".`,
    ),
  ];
}

function latest<Item>(items: Item[], kind: string, describe: (item: Item) => string[]): string[] {
  const earlier = items.length - MOST_OF_A_KIND;
  return [
    ...(earlier > 0 ? [`(Earlier ${kind} left out: ${earlier}.)`] : []),
    ...items.slice(-MOST_OF_A_KIND).flatMap(describe),
  ];
}

function describeRun({ id, status, outcome, waitingFor }: RunRecord, now: number): string[] {
  if (outcome) return [`Run ${id} has ended as ${describeOutcome(outcome)}`];
  if (waitingFor.length === 0) return [`Run ${id} is ${status}.`];
  return [`Run ${id} is waiting for:`, ...waitingFor.map((waiting) => `  ${describeWait(waiting, now)}`)];
}

function describeWait({ description, line, step, until }: Waiting, now: number): string {
  const place = line === undefined ? step && `step ${step}` : `line ${line}`;
  const notes = [place, until === undefined ? '' : `${formatDuration(until - now)} left`].filter(Boolean);
  return notes.length > 0 ? `${description} (${notes.join(', ')})` : description;
}

function describeCommand({ packName, name, input }: ActionRecord): string {
  return `${packName}.${name} ${shorten(input, 300)}`;
}

async function describeLastEvent({ simulation, lastEvent, test }: Sandbox): Promise<string[]> {
  if (!lastEvent) return [];
  const { flow } = test.flow;
  const notes = simulation.ledger.notes.filter(({ position }) => position === lastEvent.position);
  if (notes.some(({ type }) => type !== 'skipped')) return [];
  const lead = `The last event, ${lastEvent.pack.name}.${lastEvent.name}, started and woke nothing.`;
  const own = notes.filter((note) => note.flow === flow.name);
  const { reasons } = await explainUnstarted(simulation.sources, flow, lastEvent, own);
  // An event of another name was meant for a wait, if there is a run to hold one.
  const telling = reasons.filter(
    ({ test: failed }) => failed !== 'event' || simulation.ledger.runRecords.size === 0,
  );
  return [lead, ...telling.map(({ message }) => `  ${flow.name}: ${message}`)];
}

function missingFlows({ flows }: Sandbox): string[] {
  const chained = [...flows.values()].flatMap((flow) =>
    (flow.kind === 'steps' ? flow.steps : allStatements(flow)).flatMap((part) =>
      'chain' in part && part.chain ? [part.chain.flow] : [],
    ),
  );
  return [...new Set(chained)].filter((name) => !flows.has(name));
}
