import { RUN_WORKFLOW } from '../../src/engine/turn';
import type { RunView } from '../../workflows/flow-run';
import { eventually } from '../support/eventually';
import { install, type Installation } from './installation';

let app: Installation;
beforeAll(async () => {
  app = await install();
});

/** Starts a flow of two steps, with a pack of the same name. */
async function startSteps(name: string) {
  const pack = await app.pack(name);
  await app.upload(`
name: ${name}
steps:
  - id: build
    event: { packName: ${name}, name: Pushed }
    context: { branch: '{{ Event.Payload.branch }}' }
    command: { packName: ${name}, name: Build, input: { branch: '{{ Context.branch }}' } }
  - id: ship
    dependsOn: [build]
    event: { packName: ${name}, name: Built }
    context: { image: '{{ Event.Payload.image }}' }
    command: { packName: ${name}, name: Ship, input: '{{ Context.branch }} {{ Context.image }}' }`);
  await pack.send('Pushed', { branch: 'main' });
  const [{ id }] = await app.runsOf(name);
  return { pack, id };
}

/** Starts a run that has a wait, a timer, an untaken command and a waiting child. */
async function startBusy(name: string) {
  const pack = await app.pack(name);
  await app.upload(`{ name: ${name}-child, do: [catch: { packName: ${name}, name: Never }] }`);
  await app.upload(`
name: ${name}
do:
  - and:
      - catch: { packName: ${name}, name: Never }
      - timeout: 1h
      - command: { packName: ${name}, name: Work }
      - chain: { flow: ${name}-child }`);
  const { id } = await app.service.startRun(name, undefined);
  const child = await eventually(async () => (await app.runsOf(`${name}-child`))[0].id);
  await app.waiting(child, `catch ${name}.Never`);
  await eventually(async () => (await app.rowsOf(id)).waits === 1);
  return { pack, id, child };
}

describe('a step flow', () => {
  test.concurrent('gets results as signals, and answers a query with its context and steps', async () => {
    const { pack, id } = await startSteps('query');
    await pack.answer(await pack.take(), 'Built', { image: 'app:7' });
    const ship = await pack.take();
    expect(ship).toMatchObject({ command: 'Ship', input: '"main app:7"' });

    const view = await eventually(async () => {
      const view = await app.workflow(id).query<RunView>('run');
      expect(view.waitingFor).toMatchObject([{ description: 'result of query.Ship', step: 'ship' }]);
      return view;
    });
    expect(view.context).toEqual({ branch: 'main', image: 'app:7' });
    expect(view.history.map(({ message }) => message)).toEqual([
      'Started by query.Pushed',
      'query.Build',
      'query.Build gave Built',
      'query.Ship',
    ]);

    await pack.answer(ship, 'Shipped');
    expect(await app.workflow(id).result()).toEqual({ status: 'completed' });
    const { events } = await app.workflow(id).fetchHistory();
    const signals = events!.flatMap((event) => event.workflowExecutionSignaledEventAttributes ?? []);
    expect(signals.map(({ signalName }) => signalName)).toContain('result query.Shipped');
    expect(await app.rowsOf(id)).toEqual({ waits: 0, outbox: 0, actions: ['SUCCESS', 'SUCCESS'] });
  });

  test.concurrent('fails in Temporal on a FATAL result that no step handles', async () => {
    const { pack, id } = await startSteps('fatal');
    await pack.answer(await pack.take(), 'FATAL', 'disk full');
    await expect(app.workflow(id).result()).rejects.toMatchObject({
      cause: {
        type: 'RunFailed',
        message: expect.stringMatching(/^Step build: fatal.Build failed.*disk full/),
      },
    });
  });

  test.concurrent('sends each command once, though every turn loses its first reply', async () => {
    const replies = new Map<number, string[]>();
    app.afterEachTurnOf('lossy', ({ turn }, reply) => {
      replies.set(turn, [...(replies.get(turn) ?? []), JSON.stringify(reply)]);
      if (replies.get(turn)!.length === 1) throw new Error('The connection broke after the commit.');
    });
    const { pack, id } = await startSteps('lossy');
    await pack.answer(await pack.take(), 'Built');
    await pack.answer(await pack.take(), 'Shipped');

    expect(await app.closed(id)).toBe('COMPLETED');
    expect(replies.size).toBeGreaterThanOrEqual(3);
    for (const [first, second] of replies.values()) expect(second).toBe(first);
    expect((await app.rowsOf(id)).actions).toEqual(['SUCCESS', 'SUCCESS']);
    expect(await app.historyOf(id)).toHaveLength(6);
  });

  test.concurrent('drops a signal that comes again, or that holds no delivery', async () => {
    const signalled: unknown[] = [];
    app.afterEachTurnOf('repeat', ({ inbox }, { unsignalled = [] }) =>
      signalled.push(...inbox, ...unsignalled),
    );
    const { pack, id } = await startSteps('repeat');
    await pack.answer(await pack.take(), 'Built');
    const ship = await pack.take();
    await eventually(() => signalled.length > 0);
    await app.workflow(id).signal('again', [...signalled]);
    for (const byHand of [[], ['text'], [[null, { id: 'x' }]]])
      await app.workflow(id).signal('by hand', ...byHand);
    const copied = { id: 1e9, position: 1 };
    await app.workflow(id).signal('from another run', [copied]);
    await eventually(() => signalled.some((input) => (input as typeof copied).id === copied.id));
    await pack.answer(ship, 'Shipped');

    expect(await app.closed(id)).toBe('COMPLETED');
    expect(signalled.filter((input) => (input as typeof copied).id === copied.id)).toHaveLength(1);
    const results = (await app.historyOf(id)).filter(({ type }) => type === 'result');
    expect(results.map(({ message }) => message)).toEqual([
      'repeat.Build gave Built',
      'repeat.Ship gave Shipped',
    ]);
  });
});

test.concurrent('a workflow task that Temporal redoes repeats none of its effects', async () => {
  const turns: number[] = [];
  // A signal during the task that would close the workflow makes Temporal throw that task away.
  app.afterEachTurnOf('redone', async ({ runId, turn }, { more }) => {
    turns.push(turn);
    if (!more && turns.length === turn) await app.workflow(runId).signal('interruption');
  });
  await app.upload(`
name: redone
do:
  - { command: { packName: Redone, name: First }, wait: false }
  - { command: { packName: Redone, name: Second }, wait: false }`);
  const { id } = await app.service.startRun('redone', undefined);

  expect(await app.closed(id)).toBe('COMPLETED');
  expect(turns.slice(0, 2)).toEqual([1, 2]);
  expect(turns).toEqual([...new Set(turns), ...new Set(turns)]);
  expect((await app.rowsOf(id)).actions).toEqual(['NEW', 'NEW']);
  expect((await app.historyOf(id)).map(({ type }) => type)).toEqual([
    'started',
    'command',
    'command',
    'ended',
  ]);
});

test.concurrent('a cancel is heard, though the turn that carries it is a redone one', async () => {
  await app.upload('{ name: late-cancel, do: [catch: { packName: Nobody, name: Never }] }');
  const { id } = await app.service.startRun('late-cancel', undefined);
  await app.waiting(id, 'catch Nobody.Never');
  // A second workflow stands in for a first task that was lost, and is done again after the cancel has come.
  const { start } = (await app.service.launchOf(id))!;
  await app.client.workflow.start(RUN_WORKFLOW, {
    workflowId: `${id}-again`,
    taskQueue: 'catchflow',
    args: [{ ...start, cancelRequested: true }],
  });

  expect(await app.ended(id)).toEqual({ status: 'cancelled', error: 'Cancelled in Temporal.' });
  expect(await app.closed(`${id}-again`)).toBe('CANCELLED');
});

describe.each([
  ['cancel', 'Cancelled in Temporal.', 'CANCELLED', (id: string) => app.workflow(id).cancel()],
  ['terminate', 'Terminated in Temporal.', 'TERMINATED', (id: string) => app.workflow(id).terminate()],
  ['api', 'Cancelled through the API.', 'CANCELLED', (id: string) => app.service.cancelRun(id)],
])('stopping a run by %s', (way, error, status, stop) => {
  test.concurrent("withdraws a step flow's command", async () => {
    const { pack, id } = await startSteps(`${way}-steps`);
    await app.waiting(id, `result of ${way}-steps.Build`);
    await stop(id);

    expect(await app.ended(id)).toEqual({ status: 'cancelled', error });
    expect(await app.closed(id)).toBe(status);
    expect(await app.rowsOf(id)).toEqual({ waits: 0, outbox: 0, actions: ['WITHDRAWN'] });
    expect(await pack.tryTake()).toBeUndefined();
  });

  test.concurrent("leaves none of a script flow's waits, commands or children", async () => {
    const { id, child } = await startBusy(`${way}-script`);
    await stop(id);

    expect(await app.ended(id)).toEqual({ status: 'cancelled', error });
    expect(await app.ended(child)).toMatchObject({ status: 'cancelled' });
    expect(await app.closed(id)).toBe(status);
    expect(await app.closed(child)).toBe('CANCELLED');
    expect(await app.getRun(id)).toMatchObject({ status: 'cancelled', waitingFor: [] });
    expect(await app.rowsOf(id)).toEqual({ waits: 0, outbox: 0, actions: ['WITHDRAWN'] });
    expect(await app.rowsOf(child)).toEqual({ waits: 0, outbox: 0, actions: [] });
  });
});

test.concurrent('a child that is terminated in Temporal counts as failed for its parent', async () => {
  const { id, child } = await startBusy('orphaned');
  await app.workflow(child).terminate();
  expect(await app.ended(id)).toEqual({
    status: 'failed',
    error: expect.stringContaining('chain orphaned-child failed: Terminated in Temporal.'),
  });
  expect(await app.closed(id)).toBe('FAILED');
});
