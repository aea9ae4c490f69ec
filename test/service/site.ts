import { sql } from 'kysely';
import type { Delivery } from '../../src/engine/input';
import { playTurn, type RunStart } from '../../src/engine/turn';
import { readFlow } from '../../src/language';
import { createLogger } from '../../src/logging';
import { RunService } from '../../src/service';
import { readSettings } from '../../src/settings';
import type { StoreOptions } from '../../src/store';
import { connectDirectly, open } from '../store/records';
import { type Database, freshDatabase } from '../support/postgres';

const realNow = Date.now;
const services: RunService[] = [];
afterEach(() => {
  Date.now = realNow;
  for (const service of services.splice(0)) service.close();
});

export const EXPIRING_TABLES = [
  'events',
  'event_notes',
  'kept_events',
  'runs',
  'run_turns',
  'run_values',
  'run_history',
  'actions',
  'waits',
  'outbox',
  'idempotency_keys',
  'laps',
];

/** The service on a real database, with a clock that can skip. `work()` takes the turns that workflows would ask for. */
export async function openSite(database: Database | StoreOptions, env: Record<string, string> = {}) {
  let skipped = 0;
  Date.now = () => realNow() + skipped;
  const options = typeof database === 'string' ? await freshDatabase(database) : database;
  const store = await open(options);
  const direct = connectDirectly(options);
  const log: Record<string, unknown>[] = [];
  const settings = readSettings(env);
  const logger = createLogger(settings, { write: (line) => log.push(JSON.parse(line)) });
  const service = new RunService({ store, logger, settings });
  services.push(service);
  await store.packs.put({ id: 'P', name: 'P', labels: [], commands: [], events: [], links: [] });
  const workflows = new Map<string, RunStart & { turns: number }>();

  async function advance(runId: string, inbox: Delivery[] = []) {
    const workflow = workflows.get(runId) ?? { ...(await service.launchOf(runId))!.start, turns: 0 };
    workflows.set(runId, workflow);
    for (let more = true; more;) {
      const reply = await service.takeTurn({
        runId,
        turn: ++workflow.turns,
        state: workflow.state,
        inbox,
      });
      playTurn(workflow.flow, workflow.state, inbox, JSON.parse(JSON.stringify(reply)));
      more = reply.more === true;
    }
  }

  const count = async (table: string) =>
    (await sql<{ n: number }>`select count(*) as n from ${sql.table(table)}`.execute(direct)).rows[0].n;

  return {
    options,
    store,
    service,
    advance,
    log,
    count,
    skip: (milliseconds: number) => void (skipped += milliseconds),
    sweep: () => service.sweep(new AbortController().signal),
    send: async (name: string, payload: unknown = {}, key?: string) =>
      Number((await service.acceptEvent('P', { name, payload: JSON.stringify(payload) }, key)).id),
    take: async () => (await service.take('P', { waitMs: 0, signal: new AbortController().signal }))!,
    answer: ({ id }: { id: string }, name: string, payload: unknown = {}) =>
      service.acceptResult('P', id, { name, payload: JSON.stringify(payload) }),
    runs: async () => (await store.runs.list({}, { limit: 100 })).items,
    isKept: async (position: number) => (await store.events.get(position)) !== undefined,

    async upload(source: string) {
      const { flow, diagnostics } = readFlow(source);
      if (!flow) throw new Error(JSON.stringify(diagnostics));
      await service.putFlow({ flow, source, document: '{}' });
    },

    async work() {
      do {
        const { items } = await store.runs.list({ status: 'running' }, { limit: 1000 });
        for (const { id } of items) await advance(id);
      } while ((await count('outbox')) > 0);
    },

    /** The tables that have rows, and how many. */
    async leftovers() {
      const counts = await Promise.all(EXPIRING_TABLES.map(async (table) => [table, await count(table)]));
      return Object.fromEntries(counts.filter(([, rows]) => rows !== 0));
    },
  };
}
