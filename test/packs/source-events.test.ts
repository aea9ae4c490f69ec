import { PackSecrets } from '../../src/packs/configured/pack-secrets';
import { sendEvents } from '../../src/packs/configured/send-events';
import { RunningPack } from '../../src/sdk/pack';
import { startServer } from '../support/server';
import { writePacksFile } from './configured-harness';
import { eventsOf } from './harness';

test("a source's events arrive in order, once and masked, and one that is too large blocks no other", async () => {
  const { api } = await startServer({ env: { CATCHFLOW_MAX_EVENT_SIZE: '1MB' }, ready: false });
  const { env } = writePacksFile('', { secrets: { KEY: 'the key of the broker' } });
  const log = { info: jest.fn(), warn: jest.fn() };
  const secrets = new PackSecrets({ secretsDir: env.CATCHFLOW_SECRETS_DIR }, log.warn);
  const sender = { pack: new RunningPack({ name: 'Broker', url: api.url }), secrets, log };
  const payloads: unknown[] = Array.from({ length: 150 }, (_, n) => n);
  const events = payloads
    .with(7, 'x'.repeat(2_000_000))
    .with(8, secrets.read('KEY'))
    .map((payload, n) => ({ event: 'Message', payload, id: [String(n)] }));

  for (let time = 0; time < 2; time++) await sendEvents(sender, events, new AbortController().signal);

  const skipped = { error: expect.stringContaining('CATCHFLOW_MAX_EVENT_SIZE'), event: 'Message', id: ['7'] };
  const stored: { event: string; payload: unknown }[] = await eventsOf(api, 'Broker');
  expect(stored.map(({ payload }) => payload)).toEqual(payloads.with(7, skipped).with(8, '[secret KEY]'));
  expect(stored[7]!.event).toBe('FATAL');
});
