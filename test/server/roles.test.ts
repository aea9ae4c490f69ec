import { Api } from '../support/api';
import { runCatchflow, spawnCatchflow } from '../support/command';
import { eventually } from '../support/eventually';
import { createPostgresDatabase, describeWithPostgres } from '../support/postgres';
import { startServer } from '../support/server';
import { startTemporal } from '../support/temporal';

const FLOW = `
name: two-steps
steps:
  - id: ask
    event: { packName: Chat, name: Go }
    command: { packName: Chat, name: Ask }
  - dependsOn: [ask]
    event: { packName: Chat, name: Answered }
    command: { packName: Chat, name: Tell, input: "{{ Event.Payload.word }}" }
`;

test.each(['gateway', 'worker'])('a %s is refused without shared services', async (role) => {
  expect(await runCatchflow([role])).toMatchObject({
    code: 1,
    stderr: expect.stringMatching(/^catchflow: .*CATCHFLOW_DATABASE_URL.*TEMPORAL_ADDRESS.*\n$/),
  });
});

describeWithPostgres('a gateway and workers in processes of their own', () => {
  test('a run outlives its first worker, and the gateway is ready only with Temporal', async () => {
    const temporal = await startTemporal();
    const env = {
      CATCHFLOW_DATABASE_URL: await createPostgresDatabase(),
      TEMPORAL_ADDRESS: temporal.address,
    };
    const gateway = await startServer({ command: 'gateway', env });
    const pack = await gateway.api.registerPack('Chat');
    await gateway.api.uploadFlow(FLOW);
    await pack.send('Go');
    expect(await pack.tryTake()).toBeUndefined();

    const first = await spawnCatchflow(['worker'], { env });
    const ask = await pack.take();
    first.child.kill('SIGTERM');
    expect(await first.exited).toBe(0);

    await pack.answer(ask, 'Answered', { word: 'kept' });
    const second = await spawnCatchflow(['worker', '--worker-port', '0'], { env });
    expect(await pack.take()).toMatchObject({ command: 'Tell', input: 'kept' });
    const [metricsUrl] = await eventually(() => /http:\S+\/metrics/.exec(second.seen.stdout) ?? false);
    const worker = new Api(metricsUrl);
    await eventually(() => worker.expectStatus([200], 'GET', '/ready'));
    await worker.expectStatus([200], 'GET', '/health');
    await worker.expectStatus([404], 'GET', '/v1/flows');
    expect((await worker.request('GET', '/metrics')).text).toContain('catchflow_runs{status="running"} 1\n');
    await second.killGroup();

    await temporal.stop();
    await eventually(async () => (await gateway.api.request('GET', '/ready')).status === 503);
    await temporal.start();
    await gateway.untilReady();
    expect(await gateway.stop()).toBe(0);
  });
});
