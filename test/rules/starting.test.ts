import * as rules from '../../src/rules';
import { compile, describeEverywhere, EPOCH, on, type World } from './world';

const main = (top: object, body: unknown[] = [{ trace: '{{ Event.Payload.n }}' }]) => ({
  name: 'main',
  edition: 2,
  trigger: on('Go'),
  do: body,
  ...top,
});
const WORK = [{ command: on('Work') }];
const KEY = '{{ Event.Payload.k }}';
const numbered = (count: number, k = 'a') =>
  Array.from({ length: count }, (_, index) => ({ n: index + 1, k }));

describeEverywhere('concurrency.limit', (open) => {
  test.each([
    ['queue', 'running running queued queued running', 'completed running running queued running'],
    ['skip', 'running running running', 'completed running running'],
    [
      'restart',
      'cancelled cancelled running running running',
      'cancelled cancelled completed running running',
    ],
  ])('%s', async (mode, before, after) => {
    const world = await open([main({ concurrency: { key: KEY, limit: 2, mode } }, WORK)]);
    await world.sendEach('Go', ...numbered(4), { k: 'b' });
    expect(await world.statuses()).toBe(before);
    await world.answer();
    expect(await world.statuses()).toBe(after);
  });

  test('a restart begins once the old run has cleaned up, or has been forced', async () => {
    const world = await open([
      main({ concurrency: { mode: 'restart' }, finally: [{ command: on('Tidy') }] }, WORK),
    ]);
    await world.sendEach('Go', {}, {}, {});
    expect(await world.statuses()).toBe('running cancelled queued');
    expect((await world.untaken()).map(({ name }) => name)).toEqual(['Tidy']);
    await world.answer();
    expect(await world.statuses()).toBe('cancelled cancelled running');
    await world.send('Go');
    await world.cancel((await world.runs())[2]!.id, true);
    expect(await world.statuses()).toBe('cancelled cancelled cancelled running');
    expect((await world.untaken()).map(({ name }) => name)).toEqual(['Work']);
  });
});

describeEverywhere('throttle', (open) => {
  test('at most `limit` runs of a key begin in any span, and the others queue in order', async () => {
    const world = await open([main({ throttle: { key: KEY, limit: 2, per: '10s' } })]);
    await world.send('Go', { n: 0, k: 'a' });
    await world.wait('4s');
    await world.sendEach('Go', ...numbered(5), { n: 9, k: 'b' });
    expect(await world.statuses()).toBe('completed completed queued queued queued queued completed');
    await world.cancel((await world.runs())[3]!.id);
    await world.wait('1m');
    expect(await world.traces()).toEqual(['0', '1', '2', '4', '5', '9']);
    expect(await world.beginnings()).toEqual([0, 4, 10, 14, 20, 4]);
  });

  test('skip drops them, and says so with the event', async () => {
    const world = await open([main({ throttle: { limit: 1, per: '10s', mode: 'skip' } })]);
    await world.send('Go', { n: 1 });
    const dropped = await world.send('Go', { n: 2 });
    await world.wait('10s');
    await world.send('Go', { n: 3 });
    expect(await world.traces()).toEqual(['1', '3']);
    expect(await world.notes(dropped)).toMatchObject([
      { type: 'skipped', message: expect.stringContaining('throttle of 1 per 10s') },
    ]);
  });

  test('it holds for runs that come out of a concurrency queue, and after an outage', async () => {
    const world = await open([
      main({ concurrency: { mode: 'queue' }, throttle: { limit: 1, per: '10s' } }, [{ catch: on('Stop') }]),
    ]);
    await world.sendEach('Go', ...numbered(3));
    await world.wait('1m');
    await world.sendEach('Stop', {}, {});
    world.skip(3_600_000);
    await world.wait('1s');
    expect(await world.beginnings()).toEqual([0, 60, 3660]);
  });

  test('a run that waits for it misses no event, and a version without it lets all go', async () => {
    const body = [{ catch: on('Paid') }];
    const world = await open([main({ throttle: { limit: 1, per: '1h' } }, body)]);
    await world.sendEach('Go', {}, {});
    await world.send('Paid');
    await world.upload(main({}, body));
    expect(await world.statuses()).toBe('completed completed');
  });
});

describeEverywhere('batch', (open) => {
  const listing = [{ trace: "{{ Events|map(attribute='Payload.n')|join(',') }} {{ Event.Payload.n }}" }];

  test('one run starts for `size` events of a key, or `within` after the first', async () => {
    const world = await open([main({ batch: { key: KEY, size: 3, within: '10s' } }, listing)]);
    const first = await world.send('Go', { n: 7, k: 'b' });
    await world.wait('2s');
    await world.sendEach('Go', ...numbered(4), { n: 8, k: 'b' });
    await world.wait('1m');
    expect(await world.traces()).toEqual(['1,2,3 3', '7,8 8', '4 4']);
    expect(await world.beginnings()).toEqual([2, 10, 12]);
    expect(await world.notes(first)).toMatchObject([
      { type: 'batched' },
      { type: 'started', runId: (await world.runs())[1]!.id },
    ]);
  });

  test('an event that comes after the time is in the next batch, however late the alarm is', async () => {
    const world = await open([main({ batch: { size: 9, within: '10s' } }, listing)]);
    await world.send('Go', { n: 1 });
    world.skip(10_000);
    await world.send('Go', { n: 2 });
    await world.wait('10s');
    expect(await world.traces()).toEqual(['1 1', '2 2']);
  });

  test("the title and the trigger's input see the batch, and so does a rerun", async () => {
    const trigger = on('Go', { input: { count: '{{ Events|length }}' } });
    const world = await open([
      main({ batch: { size: 2 }, title: '{{ Input.count }} alerts', trigger }, listing),
    ]);
    await world.sendEach('Go', ...numbered(2));
    await world.withRun((await world.runs())[0]!.id, rules.rerunRun);
    expect((await world.runs()).map(({ title }) => title)).toEqual(['2 alerts', '2 alerts']);
    expect(await world.traces()).toEqual(['1,2 2', '1,2 2']);
  });
});

describeEverywhere('schedule', (open) => {
  const scheduled = (trigger: object) => main({ trigger }, [{ trace: '{{ Event.Payload.time }}' }]);
  const comeBack = async (world: World, after: number) => {
    world.skip(after);
    const { now } = world;
    await world.act((env) => rules.ringAlarm(env, { type: 'schedule', flow: 'main' }, now - 1000));
  };

  test('it starts its own flow once at each time, in its zone, until it is taken out', async () => {
    const other = { name: 'other', trigger: { packName: 'Catchflow', name: 'Scheduled' }, do: ['exit'] };
    const world = await open([scheduled({ schedule: '0 9 * * *', zone: 'Europe/Berlin' }), other]);
    await world.wait('2d');
    await world.upload(main({}));
    await world.wait('2d');
    expect(await world.traces()).toEqual(['2030-01-01T08:00:00Z', '2030-01-02T08:00:00Z']);
    expect(await world.runs('other')).toEqual([]);
  });

  test.each([
    ['last', ['03']],
    ['all', ['01', '02', '03']],
    ['none', []],
  ])('after an outage, missed: %s', async (missed, hours) => {
    const world = await open([scheduled({ schedule: '@hourly', missed })]);
    await comeBack(world, 3.5 * 3_600_000);
    await world.wait('30m');
    expect(await world.traces()).toEqual([...hours, '04'].map((hour) => `2030-01-01T${hour}:00:00Z`));
  });

  test('a new version owes nothing for the time before it', async () => {
    const world = await open([scheduled({ schedule: '@yearly' })]);
    await world.wait('5h');
    await world.upload(scheduled({ schedule: '30 * * * *', missed: 'all' }));
    await world.wait('1h');
    expect(await world.traces()).toEqual(['2030-01-01T05:30:00Z']);
  });
});

test('a flow shows the next times of all its schedules', () => {
  const flow = compile(main({ trigger: [{ schedule: '0 */2 * * *' }, { schedule: '0 3,4 * * *' }] }));
  expect(rules.nextTimesOf(flow, EPOCH, 4).map((time) => (time - EPOCH) / 3_600_000)).toEqual([2, 3, 4, 6]);
});

describeEverywhere('inputs and titles', (open) => {
  const top = {
    inputs: { n: { type: 'integer' }, m: { type: 'integer', default: 1 } },
    title: 'Order {{ 12 // Input.n }}',
  };
  const flow = main({ ...top, trigger: on('Go', { input: { n: '{{ Event.Payload.n }}' } }) }, [
    { trace: '{{ Input.n + Input.m }}' },
  ]);

  test('an event and a person give the same Input, and a title that fails stops nothing', async () => {
    const world = await open([flow]);
    await world.send('Go', { n: '4' });
    await world.act((env) => rules.startRun(env, 'main', '{"n":0}'));
    expect(await world.traces()).toEqual(['5', '1']);
    const runs = await world.runs();
    expect(runs.map(({ title }) => title)).toEqual(['Order 3', undefined]);
    expect(await world.history(runs[1]!.id)).toContainEqual(
      expect.objectContaining({ message: expect.stringContaining('The title could not') }),
    );
  });

  test('a start that does not fit is refused with every fault', async () => {
    const world = await open([flow]);
    const refusal = {
      code: 'invalid-input',
      message: expect.stringMatching(/"n" is required.*no input "x"/),
    };
    await expect(world.act((env) => rules.startRun(env, 'main', '{"x":1}'))).rejects.toMatchObject(refusal);
    expect(await world.notes(await world.send('Go', { n: 'many' }))).toMatchObject([
      { type: 'error', message: expect.stringContaining('must be a whole number') },
    ]);
    expect(await world.runs()).toEqual([]);
  });
});
