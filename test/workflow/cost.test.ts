import { join } from 'node:path';
import Sqlite from 'better-sqlite3';
import { initialState } from '../../src/engine/state';
import { playTurn } from '../../src/engine/turn';
import { readFlow } from '../../src/language';
import { createLogger } from '../../src/logging';
import { RunService } from '../../src/service';
import { readSettings } from '../../src/settings';
import { openStore, Store } from '../../src/store';
import { connect, SQLITE_FILE } from '../../src/store/connection/connect';
import { atEndOfFile, tempDir } from '../support/cleanup';
import { eventually } from '../support/eventually';
import { install } from './installation';

// What a run costs, counted instead of timed. docs/performance.md repeats these figures.

const TWO_STEPS = `
name: two
steps:
  - { id: first, event: { packName: P, name: Go }, command: { packName: P, name: First } }
  - { dependsOn: [first], event: { packName: P, name: Done }, command: { packName: P, name: Second } }`;

test('a run of two steps takes three workflow tasks', async () => {
  const app = await install();
  const pack = await app.pack('P');
  await app.upload(TWO_STEPS);
  await pack.send('Go');
  const [{ id }] = await app.runsOf('two');
  const eventsOf = async () => (await app.workflow(id).fetchHistory()).events!;
  for (const step of [1, 2]) {
    const action = await pack.take();
    // A result that beats the end of the task which sent its command shares that task.
    await eventually(
      async () => (await eventsOf()).filter((event) => event.markerRecordedEventAttributes).length === step,
    );
    await pack.answer(action, 'Done');
  }
  await app.closed(id);
  const events = await eventsOf();
  expect(events.filter((event) => event.workflowTaskCompletedEventAttributes)).toHaveLength(3);
  expect(events).toHaveLength(16);
});

describe('in the database', () => {
  const cost = { transactions: 0, queries: 0 };
  const STATE = 'select state from actions where run_id = ?';
  let service: RunService;
  let file: Sqlite.Database;

  beforeAll(async () => {
    const location = { dataDir: tempDir() };
    await (await openStore(location)).close();
    file = new Sqlite(join(location.dataDir, SQLITE_FILE), { readonly: true });
    atEndOfFile(() => file.close());
    const counted = connect(location).withPlugin({
      transformQuery: ({ node }) => node,
      async transformResult({ result }) {
        cost.queries++;
        return result;
      },
    });
    const store = new Store(counted, 'sqlite');
    store.onCommit(() => cost.transactions++);
    service = new RunService({
      store,
      logger: createLogger({ logLevel: 'silent' }),
      settings: readSettings({}),
    });
    atEndOfFile(() => store.close());
    atEndOfFile(() => service.close());
    await store.packs.put({ id: 'P', name: 'P', labels: [], commands: [], events: [], links: [] });
    await service.putFlow({ flow: readFlow(TWO_STEPS).flow!, document: '{}', source: TWO_STEPS });
  });

  /** With the clock stopped, nothing that is done once a second can fall into the count. */
  async function costOf(work: () => Promise<unknown>) {
    const now = jest.spyOn(Date, 'now').mockReturnValue(Date.now());
    await work();
    Object.assign(cost, { transactions: 0, queries: 0 });
    await work();
    now.mockRestore();
    return { ...cost };
  }

  test('64 events that match nothing share one commit', async () => {
    const send = () => service.acceptEvent('P', { name: 'Other' });
    const { transactions, queries } = await costOf(() => Promise.all(Array.from({ length: 64 }, send)));
    // A batch is cut short if the machine stalls.
    expect(transactions).toBeLessThan(8);
    expect(queries).toBe(3 * transactions);
  });

  test('a held take gets its action in the commit that queues it', async () => {
    const { signal } = new AbortController();
    await service.acceptEvent('P', { name: 'Go' });
    const [{ id: runId, seed }] = (await service.store.runs.list({}, { limit: 1 })).items;
    const taken = service.take('P', { waitMs: 60_000, signal });
    // Writes keep their order, so the take has looked, and is held.
    await service.store.write(async () => undefined);
    const stateAtCommit: string[] = [];
    const unsubscribe = service.store.onCommit(({ actions }) => {
      if (actions) stateAtCommit.push(file.prepare(STATE).pluck().get(runId) as string);
    });
    // With this clock stopped, no stall of the machine cuts the batch short.
    const now = jest.spyOn(performance, 'now').mockReturnValue(performance.now());
    await service.takeTurn({ runId, turn: 1, state: initialState(seed), inbox: [] });
    now.mockRestore();
    unsubscribe();
    expect(stateAtCommit).toEqual(['PENDING']);
    expect(await taken).toMatchObject({ command: 'First' });
  });

  test('a run of two steps takes eight commits', async () => {
    const spent = await costOf(async () => {
      await service.acceptEvent('P', { name: 'Go' });
      const [{ id: runId, seed }] = (await service.store.runs.list({}, { limit: 1 })).items;
      const { flow } = (await service.launchOf(runId))!.start;
      const state = initialState(seed);
      for (let turn = 1; !state.outcome; turn++) {
        playTurn(flow, state, [], await service.takeTurn({ runId, turn, state, inbox: [] }));
        if (turn === 3) break;
        const action = await service.take('P', { waitMs: 0, signal: new AbortController().signal });
        await service.acceptResult('P', action!.id, { name: 'Done' });
      }
      expect(state.outcome).toEqual({ status: 'completed' });
    });
    expect(spent).toEqual({ transactions: 8, queries: 58 });
  });
});
