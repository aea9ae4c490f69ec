import type { EventPage, HistoryPage, LoggedEvent, RunSummary } from '../../api/responses';
import type { ScriptFlow } from '../../engine/flow';
import type { HistoryEntry } from '../../engine/run';
import { type JsonValue, stringifyJson } from '../../template/json';
import {
  beginsCleanUp,
  type RecordedEvent,
  type RecordedRun,
  type Recording,
  withDescendants,
} from '../../flow-tests/recording';
import { CliError } from '../cli-error';
import { type ApiClient, route, withQuery } from './api-client';

type JsonMap = Map<string, JsonValue>;

/** How far back the events of a batch are looked for, for each trigger. */
const MOST_SEARCHED = 1000;
const LATEST_ALARM_MS = 60_000;

const textOf = (value: JsonValue | undefined): string | undefined =>
  value === undefined ? undefined : stringifyJson(value);

/** Reads all that a server has of a run. A child cannot be played without its parent, so it gives the outermost run. */
export async function recordRun(api: ApiClient, id: string): Promise<Recording> {
  const { parent, status, retryOf } = (await api.get<RunSummary>(route`/v1/runs/${id}`)).fields;
  if (parent !== undefined) return recordRun(api, parent);
  if (retryOf !== undefined)
    throw new CliError(
      `Run ${id} is a retry, which begins in the middle of its flow. Choose the run ${retryOf}.`,
    );
  const run = await readRun(api, id);
  if (run.history[0]?.type !== 'started')
    throw new CliError(
      `Run ${id} is ${status} and has taken no step, so there is nothing to test. Choose another.`,
    );

  const runs = withDescendants(run);
  const recording: Recording = {
    run,
    events: [],
    inputs: new Map(),
    cancelledAt: run.history.find(beginsCleanUp)?.time,
  };
  for (const [position, question] of incomingEvents(runs)) {
    const event = await readEvent(api, position);
    const { time, runId } = ownPayload(event);
    if (time !== undefined) recording.scheduledFor = Date.parse(time);
    else if (!runs.some((each) => each.id === runId)) recording.events.push({ ...event, question });
  }
  for (const each of runs) {
    const actions = (await api.get(route`/v1/audit/flows/${each.id}`)).exact.get('actions') as Map<
      string,
      JsonMap
    >;
    for (const action of actions.values())
      recording.inputs.set(action.get('id') as string, textOf(action.get('input')) ?? 'null');
  }
  return recording;
}

/** The positions of what came from outside, in order, each with the title of the question that it answers, if any. */
function incomingEvents(runs: RecordedRun[]): [position: number, question?: string][] {
  const incoming = new Map<number, string | undefined>();
  for (const { history } of runs) {
    const titles = new Map<string, string>();
    for (const { type, event, line, step, pass, message } of history) {
      const place = JSON.stringify([line, step, pass]);
      if (type === 'ask') titles.set(place, message);
      if (event !== undefined && ['started', 'caught', 'result', 'answer'].includes(type))
        incoming.set(event, type === 'answer' ? (titles.get(place) ?? '') : undefined);
    }
  }
  for (const { type, event } of runs.flatMap(({ history }) => history))
    if (type === 'emit') incoming.delete(event ?? 0);
  return [...incoming].sort(([a], [b]) => a - b);
}

/** A schedule's time, and the end of one of the runs, are events that a test brings about by itself. */
function ownPayload({ topic, payload }: RecordedEvent): { time?: string; runId?: string } {
  return topic.packName === 'Catchflow' ? ((JSON.parse(payload ?? 'null') as object | null) ?? {}) : {};
}

/** Adds the other events of the run's batch. A run names only the last, so they are looked for before that. */
export async function recordBatch(api: ApiClient, recording: Recording, flow: ScriptFlow): Promise<void> {
  const { run, events } = recording;
  const last = run.history[0]?.event;
  if (!flow.batch || last === undefined) return;
  const since = run.createdAt - (flow.batch.within ?? Infinity) - LATEST_ALARM_MS;
  const batch = new Map<number, RecordedEvent>();
  for (const { packName, name } of flow.triggers) {
    const query = { packName, name, cursor: last, limit: MOST_SEARCHED };
    for (const { id, receivedAt } of (await api.get<EventPage>(withQuery('/v1/events', query))).fields
      .events) {
      if (batch.size + 1 >= flow.batch.size || Date.parse(receivedAt) < since) break;
      const { effects = [] } = (await api.get<LoggedEvent>(route`/v1/events/${id}`)).fields;
      if (effects.some(({ type, runId }) => type === 'started' && runId === run.id))
        batch.set(Number(id), await readEvent(api, Number(id)));
    }
  }
  events.unshift(...[...batch].sort(([a], [b]) => a - b).map(([, event]) => event));
  recording.batchOpenedAt = events[0]?.time;
}

async function readRun(api: ApiClient, id: string): Promise<RecordedRun> {
  const { fields, exact } = await api.get<RunSummary>(route`/v1/runs/${id}`);
  const history = await readHistory(api, id);
  const children = new Map<string, RecordedRun>();
  for (const { type, childId } of history) {
    if (type === 'chain' && childId !== undefined) children.set(childId, await readRun(api, childId));
  }
  const { flow, status, result, error, createdAt, trigger } = fields;
  return {
    id,
    flow,
    status,
    result,
    error,
    createdAt: Date.parse(createdAt),
    input: trigger ? undefined : (textOf(exact.get('input')) ?? 'null'),
    output: textOf(exact.get('output')),
    context: [...(exact.get('context') as JsonMap)],
    history,
    children,
  };
}

async function readHistory(api: ApiClient, id: string): Promise<HistoryEntry[]> {
  const pages: HistoryPage[] = [];
  do {
    const query = { limit: 1000, cursor: pages[0]?.nextCursor };
    pages.unshift((await api.get<HistoryPage>(withQuery(route`/v1/runs/${id}/history`, query))).fields);
  } while (pages[0]?.nextCursor !== undefined);
  return pages
    .flatMap(({ history }) => history)
    .filter(({ type }) => type !== 'warning')
    .map(({ time, eventId, ...entry }) => ({
      ...entry,
      time: Date.parse(time),
      event: eventId ? Number(eventId) : undefined,
    }));
}

async function readEvent(api: ApiClient, position: number): Promise<RecordedEvent> {
  const answer = await api.find<LoggedEvent>(`/v1/events/${position}`);
  if (!answer)
    throw new CliError(`The run needs event ${position}, which is no longer kept. Choose a later run.`);
  const { event: name, pack, createdAt, receivedAt, actionId } = answer.fields;
  return {
    topic: { packName: pack.name, name, packLabels: Object.entries(pack.labels ?? {}) },
    time: Date.parse(receivedAt),
    payload: textOf(answer.exact.get('payload')),
    createdAt: createdAt === receivedAt ? undefined : createdAt,
    actionId,
  };
}
