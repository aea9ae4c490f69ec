import { Client, Connection } from '@temporalio/client';
import { RUN_WORKFLOW } from '../../src/engine/turn';
import { createLogger } from '../../src/logging';
import { RunService } from '../../src/service';
import { startDelivery } from '../../src/delivery/delivery';
import { readSettings } from '../../src/settings';
import { RunClient } from '../../src/temporal/run-client';
import { emptyStore, range, run } from '../store/records';
import { eventually } from '../support/eventually';
import { startTemporal } from '../support/temporal';

test('among 10,000 waiting runs, one that was terminated long before the start is found in a few calls', async () => {
  const connection = await Connection.connect({ address: (await startTemporal()).address });
  const client = new Client({ connection });
  const store = await emptyStore('sqlite');
  await store.namespace.move(
    await new RunClient({ client, taskQueue: '', searchAttributes: false }).namespaceId(),
    false,
  );
  const createdAt = Date.now();
  await store.write(async ({ runs }) => {
    for (const n of range(10_000)) await runs.add({ ...run(`r${n}`), createdAt, turns: 1 });
  });
  // Only the last and those that the round reaches first need a workflow.
  for (const n of [...range(100), 9999]) {
    await client.workflow.start(RUN_WORKFLOW, { workflowId: `r${n}`, taskQueue: 'unserved' });
  }
  await client.workflow.getHandle('r9999').terminate();

  const now = Date.now.bind(Date);
  jest.spyOn(Date, 'now').mockImplementation(() => now() + 3_600_000);
  const describes = jest.spyOn(RunClient.prototype, 'fateOf');
  const logger = createLogger({ logLevel: 'silent' });
  const service = new RunService({ store, logger, settings: readSettings({}) });
  const delivery = startDelivery({ service, client, logger, taskQueue: 'unserved', searchAttributes: false });
  try {
    await eventually(async () =>
      expect(await store.runs.get('r9999')).toMatchObject({ status: 'cancelled' }),
    );
    expect(describes.mock.calls.length).toBeLessThan(100);
    expect((await store.runs.list({ status: 'failed' }, { limit: 1 })).items).toEqual([]);
  } finally {
    await delivery.stop();
    service.close();
    await connection.close();
  }
});
