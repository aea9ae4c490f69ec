import { Client, Connection } from '@temporalio/client';
import { startDelivery } from '../../src/delivery/delivery';
import { createLogger } from '../../src/logging';
import { RunClient } from '../../src/temporal/run-client';
import { openSite } from '../service/site';
import { eventually } from '../support/eventually';
import { startTemporal } from '../support/temporal';

test('a signal that comes just before a moved run has its new workflow is sent again', async () => {
  const connection = await Connection.connect({ address: (await startTemporal()).address });
  const client = new Client({ connection });
  const site = await openSite('sqlite');
  await site.upload(
    '{ name: waits, trigger: { packName: P, name: Go }, do: [catch: { packName: P, name: Wake }] }',
  );
  await site.send('Go');
  await site.work();
  const [{ id }] = await site.runs();

  const options = { client, taskQueue: 'unserved', searchAttributes: false };
  const real = new RunClient(options);
  const [start, signal] = [real.start.bind(real), real.signal.bind(real)];
  let wasFound: boolean | undefined;
  const starts = jest.spyOn(RunClient.prototype, 'start').mockImplementationOnce(async (launch) => {
    await eventually(() => wasFound !== undefined);
    await start(launch);
  });
  jest.spyOn(RunClient.prototype, 'signal').mockImplementationOnce(async (runId, deliveries) => {
    wasFound = await signal(runId, deliveries);
    await eventually(async () => (await site.count('outbox')) === 1);
    return wasFound;
  });

  const logger = createLogger({ logLevel: 'silent' });
  const delivery = startDelivery({ ...options, service: site.service, logger });
  try {
    await eventually(() => starts.mock.calls.length > 0);
    await site.send('Wake');
    await eventually(async () => {
      const { events } = await client.workflow.getHandle(id).fetchHistory();
      const names = events!.map((event) => event.workflowExecutionSignaledEventAttributes?.signalName);
      expect(names).toContain('event P.Wake');
    });
    expect(wasFound).toBe(false);
  } finally {
    await delivery.stop();
    await connection.close();
  }
});
