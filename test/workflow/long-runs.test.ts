import { RunClient } from '../../src/temporal/run-client';
import { eventually } from '../support/eventually';
import { inParallel, range, type Stage, startStage } from './stage';

/** With STREAM_EVENTS=15000 the stream has its full length, and a server of its own with the default settings. */
const FULL_STREAM = Number(process.env.STREAM_EVENTS ?? 0);
const STREAM_TIMEOUT_MS = 120_000 + FULL_STREAM * 100;

let stage: Stage;
beforeAll(async () => {
  stage = await startStage({
    CATCHFLOW_CONTINUE_AS_NEW_AFTER: '30',
    CATCHFLOW_MAX_CHAIN_DEPTH: '4',
    CATCHFLOW_FAST_LAPS: '2',
    CATCHFLOW_LAP_INTERVAL: '200ms',
    CATCHFLOW_MAX_LAPS: '4',
  });
});

test.concurrent(
  'a run that loops over a stream continues as new, loses no event and keeps their order',
  async () => {
    const on = FULL_STREAM ? await startStage() : stage;
    const meter = await on.api.registerPack('Meter');
    await on.upload(`
name: stream
do:
  - while: 'true'
    do:
      - catch: { packName: Meter, name: Reading }
      - { if: '{{ Event.Payload.last }}', then: [exit] }
      - trace: '{{ Event.Payload.number }}'`);
    const id = await on.start('stream');
    const send = async (number: number) => ({
      number,
      position: Number(await meter.send('Reading', { number })),
    });
    const sent = await inParallel(range(FULL_STREAM || 300), send);
    // One turn takes in many events, so a short stream may not have filled a history yet.
    await eventually(async () => {
      sent.push(await send(sent.length));
      return on.hasContinued(id);
    });
    await meter.send('Reading', { last: true });

    expect(await on.ended(id, { timeoutMs: STREAM_TIMEOUT_MS })).toMatchObject({ status: 'completed' });
    const accepted = sent.sort((a, b) => a.position - b.position).map(({ number }) => String(number));
    expect(await on.tracesOf(id)).toEqual(accepted);
  },
  STREAM_TIMEOUT_MS,
);

describe('a parent that has continued as new while its child waits', () => {
  async function startFamily(name: string) {
    const pack = await stage.api.registerPack(name);
    await stage.upload(
      `{ name: ${name}-child, results: [done], do: [catch: { packName: ${name}, name: Finish }, exit: done] }`,
      `
name: ${name}
do:
  - or:
      - { chain: { flow: ${name}-child }, as: child }
      - { not: [catch: { packName: ${name}, name: Noise }], for: 1h }
  - trace: '{{ child.Result }}'`,
    );
    const id = await stage.start(name);
    const [child] = await stage.runsOf(`${name}-child`, 1);
    await stage.waiting(child, `catch ${name}.Finish`);
    await eventually(async () => {
      await pack.send('Noise');
      return stage.hasContinued(id);
    });
    expect((await stage.workflow(child).describe()).status.name).toBe('RUNNING');
    return { pack, id, child };
  }

  test.concurrent('finishes with it', async () => {
    const { pack, id, child } = await startFamily('family');
    await pack.send('Finish');
    expect([await stage.closed(child), await stage.closed(id)]).toEqual(['COMPLETED', 'COMPLETED']);
    expect(await stage.tracesOf(id)).toEqual(['done']);
  });

  test.concurrent.each([
    ['api', (id: string) => stage.cancel(id)],
    ['temporal', (id: string) => stage.workflow(id).cancel()],
  ])('takes it along when it is cancelled through %s', async (way, cancel) => {
    const { id, child } = await startFamily(way);
    await cancel(id);
    for (const each of [id, child]) {
      expect(await stage.ended(each)).toMatchObject({ status: 'cancelled', waitingFor: [] });
      expect(await stage.closed(each)).toBe('CANCELLED');
      expect(stage.waitRowsOf(each)).toBe(0);
    }
  });
});

test.concurrent("a run that is terminated in Temporal is found in Temporal's listing, and ends", async () => {
  await stage.upload('{ name: doomed, do: [catch: { packName: Nobody, name: Never }] }');
  const id = await stage.start('doomed');
  await stage.waiting(id, 'catch Nobody.Never');
  await stage.workflow(id).terminate();

  const workflows = new RunClient({ client: stage.temporal, taskQueue: 'catchflow', searchAttributes: true });
  await eventually(async () => {
    const listed = [];
    for await (const runId of workflows.terminatedSince(Date.now() - 600_000)) listed.push(runId);
    expect(listed).toEqual([id]);
  });
  expect(await stage.ended(id)).toMatchObject({ status: 'cancelled', error: 'Terminated in Temporal.' });
  expect(stage.waitRowsOf(id)).toBe(0);
});

describe('a runaway', () => {
  test.concurrent('loop that never waits fails, and is named', async () => {
    await stage.upload(`
name: spin
do:
  - state: again
  - if: '{{ Run.Id }}'
    then: [jump: again]`);
    const id = await stage.start('spin');
    const { status, error } = await stage.ended(id);
    expect([status, error]).toEqual(['failed', expect.stringMatching(/10000.*jump again/)]);
    expect(await stage.closed(id)).toBe('FAILED');
  });

  test.concurrent('chain through two flows fails to its root, and names the cycle', async () => {
    await stage.upload(
      '{ name: ping, do: [chain: { flow: pong }] }',
      '{ name: pong, do: [chain: { flow: ping }] }',
    );
    const { status, error } = await stage.ended(await stage.start('ping'));
    expect([status, error]).toEqual([
      'failed',
      expect.stringContaining('more than 4 deep: pong → ping → pong'),
    ]);
    for (const flow of ['ping', 'pong'])
      expect(await stage.api.listRuns({ flow, status: 'running' })).toEqual([]);
  });

  test.concurrent('flow that starts itself through a result is paced, then capped', async () => {
    const pack = await stage.api.registerPack('Poller');
    await stage.upload(`
name: poll
trigger: { packName: Poller, name: Polled }
do: [command: { packName: Poller, name: Poll }]`);
    await pack.send('Polled');
    for (let run = 0; run < 5; run++) await pack.answer(await pack.take(), 'Polled');

    for (const id of await stage.runsOf('poll', 5)) await stage.ended(id);
    expect(await pack.tryTake()).toBeUndefined();
    await eventually(() => expect(stage.server.output).toMatch(/poll → poll.*200ms/));
    await eventually(() => expect(stage.server.output).toContain('CATCHFLOW_MAX_LAPS'));
  });
});
