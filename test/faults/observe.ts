import { Client, Connection } from '@temporalio/client';
import { sql } from 'kysely';
import type { RunRecord } from '../../src/ledger/records';
import { connect } from '../../src/store/connection/connect';
import { inParallel } from '../workflow/stage';
import type { Api, Link } from '../support/api';
import type { EndedRun, LoggedEntry } from './history';
import type { SetUp } from './set-ups';

const LEFT_OVER = {
  'live runs': 'select id from runs where ended_at is null',
  'held keys': 'select id from runs where concurrency_key is not null',
  waits: 'select run_id as id from waits',
  'outbox rows': 'select run_id as id from outbox',
  'untaken actions': "select run_id as id from actions where state = 'NEW'",
};

async function pagesOf(api: Api, path: string) {
  const pages = [];
  for (let next: string | undefined = `${path}?limit=1000`; next;) {
    const page = await api.get(next);
    pages.push(page);
    next = page.links.find(({ rel }: Link) => rel === 'next')?.href;
  }
  return pages;
}

export async function readLog(api: Api): Promise<LoggedEntry[]> {
  const entries = (await pagesOf(api, '/v1/events')).flatMap((page) => page.events).reverse();
  return entries.map(({ id, receivedAt, pack, event, payload, actionId }) => ({
    id: Number(id),
    time: Date.parse(receivedAt),
    packName: pack.name,
    name: event,
    payload,
    actionId,
  }));
}

export async function readRuns(api: Api): Promise<EndedRun[]> {
  const listed = (await pagesOf(api, '/v1/runs')).flatMap((page) => page.runs).reverse();
  return inParallel(listed, async ({ id }) => {
    const { flow, status, result, output, context } = await api.get(`/v1/runs/${id}`);
    const history = (await pagesOf(api, `/v1/runs/${id}/history`)).reverse().flatMap((page) => page.history);
    const traces = history.filter(({ type }) => type === 'trace').map(({ message }) => message);
    return { flow, status, result, output, context, traces };
  });
}

export async function readCounters(api: Api) {
  const keys: string[] = (await api.get('/v1/datastore')).datastore.map(({ key }: { key: string }) => key);
  const entries = await inParallel(keys, async (key) => [
    key.replace('count-', ''),
    await api.get(`/v1/datastore/${key}`),
  ]);
  return Object.fromEntries(entries) as Record<string, number>;
}

/** The API shows when a worker got to a run. The throttle goes by the log's clock, which only the run's record has. */
export async function readThrottled({ store }: SetUp) {
  const database = connect(store);
  const query = database.selectFrom('runs').select('data').where('flow_key', '=', 'throttle').orderBy('seq');
  const rows = await query.execute().finally(() => database.destroy());
  return rows
    .map(({ data }) => JSON.parse(data) as RunRecord)
    .map(({ context, seed }) => ({ case: Object.fromEntries(context).case, beganAt: seed.clock.time }));
}

/** The batches that were closed only after retention had taken their events. Each began from a copy of its last event. */
export async function countOutlastingBatches({ store }: SetUp) {
  const database = connect(store);
  const query = database.selectFrom('events').select('position').where('data', 'like', '%"onlyFor":"batch"%');
  return (await query.execute().finally(() => database.destroy())).length;
}

/** Looks into the database and Temporal themselves. */
export async function findLeftOver({ store, temporalAddress }: SetUp) {
  const found: Record<string, string[]> = {};
  const database = connect(store);
  const connection = Connection.lazy({ address: temporalAddress });
  try {
    for (const [name, query] of Object.entries(LEFT_OVER)) {
      found[name] = (await sql.raw<{ id: string }>(query).execute(database)).rows.map(({ id }) => id);
    }
    const open = new Client({ connection }).workflow.list({ query: "ExecutionStatus = 'Running'" });
    found['open workflows'] = [];
    for await (const { workflowId } of open) found['open workflows'].push(workflowId);
  } finally {
    await Promise.all([database.destroy(), connection.close()]);
  }
  return Object.entries(found).flatMap(([name, ids]) =>
    ids.length > 0 ? [`${ids.length} ${name}, such as ${ids.slice(0, 3).join(', ')}`] : [],
  );
}
