import { pino } from 'pino';
import { ScriptInterpreter } from '../../src/engine/script/interpreter';
import { eventually } from '../support/eventually';
import { install, type Installation } from './installation';

let app: Installation;
const logged: { runId?: string }[] = [];
/** The flows whose turns meet a bug. */
const broken = new Set<string>();
const attempts = new Map<string, number>();

beforeAll(async () => {
  app = await install(pino({ level: 'warn' }, { write: (line) => logged.push(JSON.parse(line)) }));
  const ready = Reflect.get(ScriptInterpreter.prototype, 'ready');
  jest.spyOn(ScriptInterpreter.prototype, 'ready').mockImplementation(function (this: ScriptInterpreter) {
    const { name } = this['script'].run.flow;
    if (!broken.has(name)) return ready.call(this);
    attempts.set(name, (attempts.get(name) ?? 0) + 1);
    throw new TypeError('A bug.');
  });
});

/** Starts a run whose turn fails: its first, or the one that takes in its event. */
async function startFaulty(name: string, turn: 'first' | 'later') {
  const pack = await app.pack(name);
  await app.upload(`
name: ${name}
do:
  - catch: { packName: ${name}, name: Go }
  - command: { packName: ${name}, name: Work }`);
  if (turn === 'first') broken.add(name);
  const { id } = await app.service.startRun(name, undefined);
  if (turn === 'later') await app.waiting(id, `catch ${name}.Go`);
  broken.add(name);
  await pack.send('Go');
  await eventually(() => (attempts.get(name) ?? 0) >= 2);
  return { pack, id };
}

describe.each(['first', 'later'] as const)('a run whose %s turn always fails', (turn) => {
  test.concurrent('is reported once, and goes on with nothing lost when the bug is mended', async () => {
    const name = `mended-${turn}`;
    const { pack, id } = await startFaulty(name, turn);
    broken.delete(name);
    await pack.answer(await pack.take(), 'Done');

    await eventually(async () => (await app.closed(id)) === 'COMPLETED');
    expect(logged.filter(({ runId }) => runId === id)).toMatchObject([
      { flow: name, msg: expect.stringContaining('Run held up'), err: { message: 'A bug.' } },
    ]);
    expect((await app.historyOf(id)).filter(({ type }) => type === 'error')).toMatchObject([
      { message: expect.stringContaining('A bug.') },
    ]);
    expect(await app.rowsOf(id)).toEqual({ waits: 0, outbox: 0, actions: ['SUCCESS'] });
  });

  test.concurrent.each([
    ['api', 'Cancelled through the API.', (id: string) => app.service.cancelRun(id)],
    ['temporal', 'Cancelled in Temporal.', (id: string) => app.workflow(id).cancel()],
  ])('is ended by a cancel: %s', async (way, error, cancel) => {
    const { id } = await startFaulty(`${way}-${turn}`, turn);
    await cancel(id);

    expect(await app.ended(id)).toEqual({ status: 'cancelled', error });
    await eventually(async () => (await app.closed(id)) === 'CANCELLED');
    expect(await app.rowsOf(id)).toEqual({ waits: 0, outbox: 0, actions: [] });
  });
});

test('a run outlasts a long outage of the database on fresh histories', async () => {
  const pack = await app.pack('outage');
  await app.upload(`
name: outage
do:
  - catch: { packName: outage, name: Go }
  - command: { packName: outage, name: Work }`);
  const { id } = await app.service.startRun('outage', undefined);
  await app.waiting(id, 'catch outage.Go');
  const execution = async () => (await app.workflow(id).describe()).runId;
  const first = await execution();
  let away = true;
  app.afterEachTurnOf('outage', () => {
    if (away) throw new Error('The connection broke after the commit.');
  });
  await pack.send('Go');
  await eventually(async () => {
    await app.skip(30_000);
    return (await execution()) !== first;
  });
  away = false;
  await pack.answer(await pack.take(), 'Done');

  await eventually(async () => (await app.closed(id)) === 'COMPLETED');
  expect(await app.rowsOf(id)).toEqual({ waits: 0, outbox: 0, actions: ['SUCCESS'] });
});
