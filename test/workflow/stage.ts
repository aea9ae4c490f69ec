import { join } from 'node:path';
import { Client, Connection } from '@temporalio/client';
import { SQLITE_FILE } from '../../src/store/connection/connect';
import type { Run } from '../support/api';
import { atEndOfFile } from '../support/cleanup';
import type { Env } from '../support/command';
import { eventually } from '../support/eventually';
import { startServer } from '../support/server';
import { openSqlite } from '../support/sqlite';

interface Entry {
  type: string;
  message: string;
  eventId?: string;
  childId?: string;
}

interface WholeRun extends Run {
  error?: string;
  history: Entry[];
  children: Run[];
  waitingFor: { description: string; until?: string; questionId?: string }[];
}

export type Stage = Awaited<ReturnType<typeof startStage>>;

/** A real server. Cases act on it through HTTP, and look into Temporal and SQL only to see what is left there. */
export async function startStage(env: Env = {}) {
  const server = await startServer({ env });
  const { api } = server;
  const connection = await Connection.connect({ address: server.temporalAddress });
  atEndOfFile(() => connection.close());
  const database = openSqlite(join(server.dataDir, SQLITE_FILE), { readonly: true });
  atEndOfFile(() => database.close());
  const temporal = new Client({ connection });
  const getRun = (id: string) => api.getRun(id) as Promise<WholeRun>;
  const workflow = (id: string) => temporal.workflow.getHandle(id);
  const eventsOf = async (id: string) => (await workflow(id).fetchHistory()).events!;

  async function historyOf(id: string) {
    const pages: Entry[][] = [];
    for (let next: string | undefined = `/v1/runs/${id}/history?limit=1000`; next;) {
      const page = await api.get(next);
      pages.unshift(page.history);
      next = page.links.find(({ rel }: { rel: string }) => rel === 'next')?.href;
    }
    return pages.flat();
  }

  return {
    server,
    api,
    temporal,
    getRun,
    workflow,
    eventsOf,
    historyOf,
    tracesOf: async (id: string) =>
      (await historyOf(id)).filter(({ type }) => type === 'trace').map(({ message }) => message),

    async upload(...flows: string[]) {
      for (const flow of flows) await api.uploadFlow(flow);
    },

    start: async (flow: string, input?: unknown): Promise<string> =>
      (await api.expectStatus([201], 'POST', `/v1/flows/${flow}/runs`, { input })).json.id,

    cancel: (id: string) => api.expectStatus([202], 'POST', `/v1/runs/${id}/cancel`),

    /** The ids of a flow's runs, oldest first, once there are that many. */
    runsOf: (flow: string, count: number) =>
      eventually(async () => {
        const runs = await api.listRuns({ flow });
        expect(runs).toHaveLength(count);
        return runs.map(({ id }) => id).reverse();
      }),

    waiting: (id: string, ...descriptions: string[]) =>
      eventually(async () => {
        const run = await getRun(id);
        expect(run.waitingFor.map(({ description }) => description)).toEqual(descriptions);
        return run;
      }),

    ended: (id: string, options?: { timeoutMs: number }) =>
      eventually(async () => {
        const run = await getRun(id);
        if (run.status === 'running' || run.status === 'queued')
          throw new Error(JSON.stringify(run, null, 1));
        return run;
      }, options),

    /** The workflow's status in Temporal, once it is closed. */
    closed: (id: string) =>
      eventually(async () => {
        const { name } = (await workflow(id).describe()).status;
        if (name === 'RUNNING' || name === 'CONTINUED_AS_NEW') throw new Error(`${id} is still ${name}.`);
        return name;
      }),

    hasContinued: async (id: string) =>
      Boolean((await eventsOf(id))[0].workflowExecutionStartedEventAttributes!.continuedExecutionRunId),

    async openTimersOf(id: string) {
      const events = await eventsOf(id);
      const started = events.filter((event) => event.timerStartedEventAttributes);
      const over = events.filter(
        (event) => event.timerFiredEventAttributes ?? event.timerCanceledEventAttributes,
      );
      return started.length - over.length;
    },

    waitRowsOf: (id: string) =>
      database.prepare('select count(*) from waits where run_id = ?').pluck().get(id),
  };
}

export function range(length: number) {
  return Array.from({ length }, (_, index) => index);
}

/** Calls `act` for each item, from a few clients at once. The results are in the items' order. */
export async function inParallel<Item, Result>(items: Item[], act: (item: Item) => Promise<Result>) {
  const results: Result[] = [];
  const queue = items.entries();
  await Promise.all(
    range(16).map(async () => {
      for (const [index, item] of queue) results[index] = await act(item);
    }),
  );
  return results;
}
