import { Client } from '@temporalio/client';
import { DefaultLogger, Runtime, Worker } from '@temporalio/worker';
import { createActivities } from '../../activities';
import type { TurnReply, TurnRequest } from '../../src/engine/turn';
import { readFlow } from '../../src/language';
import { createLogger } from '../../src/logging';
import { RunService } from '../../src/service';
import { startDelivery } from '../../src/delivery/delivery';
import { readSettings } from '../../src/settings';
import { openStore } from '../../src/store';
import { workflowBundle } from '../support/build';
import { atEndOfFile, tempDir } from '../support/cleanup';
import { eventually } from '../support/eventually';
import { startTimeSkipping } from '../support/time-skipping';

Runtime.install({
  logger: new DefaultLogger('ERROR'),
  telemetryOptions: { logging: { filter: { core: 'ERROR', other: 'ERROR' } } },
  shutdownSignals: [],
});

/** Runs once a turn is committed, before its workflow has the reply. */
type AfterTurn = (request: TurnRequest, reply: TurnReply) => unknown;

export type Installation = Awaited<ReturnType<typeof install>>;

/** All of Catchflow but the gateway, in this process, on Temporal's test server. Time moves only by `skip`. */
export async function install(logger = createLogger({ logLevel: 'silent' })) {
  const environment = await startTimeSkipping();
  const store = await openStore({ dataDir: tempDir() });
  const service = new RunService({ store, logger, settings: readSettings({}) });
  const client = new Client({ connection: environment.connection });
  const hooks = new Map<string, AfterTurn>();
  const taskQueue = 'catchflow';
  const worker = await Worker.create({
    taskQueue,
    connection: environment.nativeConnection,
    workflowBundle: await workflowBundle(),
    activities: createActivities({
      async takeTurn(request) {
        const reply = await service.takeTurn(request);
        await hooks.get(request.runId.replace(/-\w+$/, ''))?.(request, reply);
        return reply;
      },
    }),
  });
  const working = worker.run();
  const delivery = startDelivery({ service, client, taskQueue, logger, searchAttributes: false });
  atEndOfFile(async () => {
    await delivery.stop();
    worker.shutdown();
    await working;
    service.close();
    await store.close();
  });

  const getRun = async (id: string) => (await store.runs.get(id))!;
  const runsOf = async (flow: string) => (await store.runs.list({ flow }, { limit: 100 })).items;

  return {
    service,
    client,
    getRun,
    runsOf,
    skip: (milliseconds: number) => environment.sleep(milliseconds),
    workflow: (id: string) => client.workflow.getHandle(id),
    afterEachTurnOf: (flow: string, hook: AfterTurn) => hooks.set(flow, hook),
    historyOf: async (id: string) => (await store.runs.history(id, { limit: 100 })).items.toReversed(),

    async upload(source: string) {
      const { flow, diagnostics } = readFlow(source);
      expect(diagnostics).toEqual([]);
      await service.putFlow({ flow: flow!, document: '{}', source });
    },

    async pack(name: string) {
      await store.packs.put({ id: name, name, labels: [], commands: [], events: [], links: [] });
      const event = (name: string, payload: unknown) => ({ name, payload: JSON.stringify(payload) });
      const take = (waitMs: number) => service.take(name, { waitMs, signal: new AbortController().signal });
      return {
        send: (eventName: string, payload: unknown = {}) =>
          service.acceptEvent(name, event(eventName, payload)),
        answer: ({ id }: { id: string }, eventName: string, payload: unknown = {}) =>
          service.acceptResult(name, id, event(eventName, payload)),
        take: async () => (await take(60_000))!,
        tryTake: () => take(0),
      };
    },

    waiting: (id: string, ...descriptions: string[]) =>
      eventually(async () => {
        const run = await getRun(id);
        expect(run.waitingFor.map(({ description }) => description)).toEqual(descriptions);
        return run;
      }),

    async ended(id: string) {
      await eventually(async () => (await getRun(id)).outcome !== undefined);
      return (await getRun(id)).outcome;
    },

    /** The workflow's status in Temporal, once it is closed. */
    closed: (id: string) =>
      eventually(async () => {
        const { name } = (await client.workflow.getHandle(id).describe()).status;
        return name !== 'RUNNING' && name;
      }),

    rowsOf: (id: string) =>
      store.write(async ({ database }) => {
        const rows = (table: 'waits' | 'outbox') =>
          database.selectFrom(table).select('run_id').where('run_id', '=', id).execute();
        const actions = database
          .selectFrom('actions')
          .select('state')
          .where('run_id', '=', id)
          .orderBy('seq');
        return {
          waits: (await rows('waits')).length,
          outbox: (await rows('outbox')).length,
          actions: (await actions.execute()).map(({ state }) => state),
        };
      }),
  };
}
