import type { Flow, Statement } from '../engine/flow';
import { allStatements } from '../engine/flow-tree';
import type { Topic } from '../ledger/ledger';
import { CATCHFLOW, FLOWS } from '../rules/events/own-events';
import { topicKey, triggersOf, waitShapesOf } from '../rules/flow-index';

const ANSWERS: Topic = { packName: CATCHFLOW.name, name: 'Answered' };

/** The names of the flows to play: the drafts, those that they chain or are chained by, and those that listen to any of them. */
export function flowsToPlay(drafts: Flow[], live: Flow[]): Set<string> {
  const played = new Set(drafts.map(({ name }) => name));
  const outlines = [...drafts, ...live].map((flow) => ({
    name: flow.name,
    chains: chainedBy(flow),
    emits: statementsOf(flow).flatMap((statement) => (statement.type === 'emit' ? [statement.name] : [])),
    hears: listenedTo(flow).filter(({ packName }) => packName === FLOWS.name || packName === CATCHFLOW.name),
  }));
  // A set's loop also visits what is added on the way.
  for (const name of played) {
    const own = outlines.filter((outline) => outline.name === name);
    const emitted = own.flatMap(({ emits }) => emits);
    for (const child of own.flatMap(({ chains }) => chains)) played.add(child);
    for (const other of outlines) {
      const hears = other.hears.some(
        (topic) => topic.packName === CATCHFLOW.name || emitted.includes(topic.name),
      );
      if (hears || other.chains.includes(name)) played.add(other.name);
    }
  }
  return new Set(outlines.map(({ name }) => name).filter((name) => played.has(name)));
}

/** All that must be read from the log to play these flows. */
export function topicsOf(flows: Flow[]): Topic[] {
  const asks = flows.some((flow) => statementsOf(flow).some(({ type }) => type === 'ask'));
  const topics = [...flows.flatMap(listenedTo), ...(asks ? [ANSWERS] : [])];
  return [
    ...new Map(
      topics.map(({ packName, name }) => [topicKey({ packName, name }), { packName, name }]),
    ).values(),
  ];
}

/** Whether a real run of it may have begun later than it does in the simulator, where nothing takes time. */
export function startsByItself(flow: Flow): boolean {
  const hasOwnTrigger = triggersOf(flow).some(
    ({ packName }) => packName === FLOWS.name || packName === CATCHFLOW.name,
  );
  return hasOwnTrigger || (flow.kind === 'script' && (flow.schedules ?? flow.batch) !== undefined);
}

function listenedTo(flow: Flow): Topic[] {
  return [...triggersOf(flow), ...waitShapesOf(flow)];
}

function statementsOf(flow: Flow): Statement[] {
  return flow.kind === 'script' ? allStatements(flow) : [];
}

function chainedBy(flow: Flow): string[] {
  if (flow.kind === 'steps') return flow.steps.flatMap(({ chain }) => chain?.flow ?? []);
  return allStatements(flow).flatMap((statement) =>
    statement.type === 'chain' ? [statement.chain.flow] : [],
  );
}
