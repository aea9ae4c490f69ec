import { eventually } from '../support/eventually';
import { install } from './installation';

const DAY = 86_400_000;

test('of two runs that wait 30 days, one is answered on the last day and the other expires', async () => {
  const app = await install();
  const billing = await app.pack('Billing');
  await app.upload(`
name: trial
results: [paid, lapsed]
do:
  - do:
      - catch: { packName: Billing, name: Paid, match: { customer: '{{ Input }}' } }
    expire:
      after: 30d
      then:
        - command: { packName: Billing, name: Close, input: '{{ Input }}' }
        - exit: lapsed
  - exit: paid`);
  const start = async (customer: string) => {
    const { id } = await app.service.startRun('trial', JSON.stringify(customer));
    const run = await app.waiting(id, `catch Billing.Paid with customer = "${customer}"`, 'expire 30d');
    expect(run.waitingFor[1].until).toBe(run.seed.clock.time + 30 * DAY);
    await eventually(async () => {
      const { events } = await app.workflow(id).fetchHistory();
      return events!.some((event) => event.timerStartedEventAttributes);
    });
    return id;
  };
  const [paying, silent] = [await start('acme'), await start('globex')];

  await app.skip(29.9 * DAY);
  await billing.send('Paid', { customer: 'acme' });
  expect(await app.workflow(paying).result()).toEqual({ status: 'completed', result: 'paid' });
  expect(await app.getRun(silent)).toMatchObject({ status: 'running', turns: 1 });

  await app.skip(0.2 * DAY);
  const close = await billing.take();
  expect(close).toMatchObject({ command: 'Close', input: '"globex"' });
  await billing.send('Paid', { customer: 'globex' });
  await billing.answer(close, 'Closed');
  expect(await app.workflow(silent).result()).toEqual({ status: 'completed', result: 'lapsed' });
  expect((await app.historyOf(silent)).filter(({ type }) => type === 'expired')).toHaveLength(1);
  expect(await app.rowsOf(silent)).toEqual({ waits: 0, outbox: 0, actions: ['SUCCESS'] });
});
