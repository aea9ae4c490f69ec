import type { HistoryPage, LoggedEvent, RunSummary } from '../../api/responses';
import type { HistoryEntry } from '../../engine/run';
import { type JsonValue, stringifyJson } from '../../template/json';
import {
  type RecordedEvent,
  type RecordedRun,
  type Recording,
  withDescendants,
} from '../../flow-tests/recording';
import { CliError } from '../cli-error';
import { type ApiClient, route, withQuery } from './api-client';

type JsonMap = Map<string, JsonValue>;

const textOf = (value: JsonValue | undefined): string | undefined =>
  value === undefined ? undefined : stringifyJson(value);

/** Reads all that a server has of a run. A child cannot be played without its parent, so it gives the outermost run. */
export async function recordRun(api: ApiClient, id: string): Promise<Recording> {
  const { parent, status } = (await api.get<RunSummary>(route`/v1/runs/${id}`)).fields;
  if (parent !== undefined) return recordRun(api, parent);
  const run = await readRun(api, id);
  if (run.history[0]?.type !== 'started')
    throw new CliError(
      `Run ${id} is ${status} and has taken no step, so there is nothing to test. Choose another.`,
    );

  const runs = withDescendants(run);
  const inputs = runs
    .flatMap(({ history }) => history)
    .filter(({ type }) => ['started', 'caught', 'result'].includes(type));
  const events: RecordedEvent[] = [];
  for (const position of new Set(inputs.flatMap(({ event }) => event ?? []).sort((a, b) => a - b))) {
    events.push(await readEvent(api, position));
  }
  const recording: Recording = { run, events, inputs: new Map() };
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
