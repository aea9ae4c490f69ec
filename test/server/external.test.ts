import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { Connection } from '@temporalio/client';
import { google, temporal as proto } from '@temporalio/proto';
import { atEndOfFile, tempDir } from '../support/cleanup';
import { runCatchflow } from '../support/command';
import { eventually } from '../support/eventually';
import { FREE_PORTS, startServer } from '../support/server';
import { startTemporal } from '../support/temporal';

const { INDEXED_VALUE_TYPE_KEYWORD: KEYWORD } = proto.api.enums.v1.IndexedValueType;
let temporal: Awaited<ReturnType<typeof startTemporal>>;
let connection: Connection;

beforeAll(async () => {
  temporal = await startTemporal();
  connection = await Connection.connect({ address: temporal.address });
  atEndOfFile(() => connection.close());
});

async function createNamespace(namespace: string) {
  await connection.workflowService.registerNamespace({
    namespace,
    workflowExecutionRetentionPeriod: google.protobuf.Duration.fromObject({ seconds: 86_400 }),
  });
  return { TEMPORAL_ADDRESS: temporal.address, TEMPORAL_NAMESPACE: namespace };
}

test('it registers its attributes there, leaves the retention alone and embeds nothing', async () => {
  const server = await startServer({ env: await createNamespace('fresh') });
  expect(server.temporalAddress).toBe(temporal.address);
  expect(existsSync(join(server.dataDir, 'temporal.db'))).toBe(false);
  const { customAttributes } = await connection.operatorService.listSearchAttributes({ namespace: 'fresh' });
  expect(customAttributes).toMatchObject({ CatchflowFlow: KEYWORD, CatchflowTrigger: KEYWORD });
  const { config } = await connection.workflowService.describeNamespace({ namespace: 'fresh' });
  expect(Number(config?.workflowExecutionRetentionTtl?.seconds)).toBe(86_400);
  expect(await server.stop()).toBe(0);
});

test('where the attributes cannot be registered, it says so and serves', async () => {
  const env = await createNamespace('full');
  const keywordSlots = Array.from({ length: 10 }, (_, slot) => [`Taken${slot}`, KEYWORD]);
  await connection.operatorService.addSearchAttributes({
    namespace: 'full',
    searchAttributes: Object.fromEntries(keywordSlots),
  });
  const server = await startServer({ env });
  expect(server.output).toContain('Runs will have no search attributes');
  expect(await server.stop()).toBe(0);
});

test('a namespace that does not exist is refused', async () => {
  const { code, stderr } = await runCatchflow(['serve', '--temporal-namespace', 'typo'], {
    env: { ...FREE_PORTS, CATCHFLOW_DATA_DIR: tempDir(), TEMPORAL_ADDRESS: temporal.address },
  });
  expect(code).toBe(1);
  expect(stderr).toMatch(/^catchflow: The Temporal at .* has no namespace "typo"\. Create it.*\n$/);
});

test('it is healthy without Temporal, and ready only with it', async () => {
  await temporal.stop();
  const server = await startServer({ env: { TEMPORAL_ADDRESS: temporal.address }, ready: false });
  const statusOf = async (path: string) => (await server.api.request('GET', path)).status;
  expect([await statusOf('/health'), await statusOf('/ready')]).toEqual([200, 503]);
  await eventually(() => server.output.includes('Waiting for Temporal'));

  await temporal.start();
  await server.untilReady();

  await temporal.stop();
  expect([await statusOf('/health'), await statusOf('/ready')]).toEqual([200, 503]);
  expect(await server.stop()).toBe(0);
});
