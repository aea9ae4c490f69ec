import * as rules from '../../src/rules';
import { describeOnBothDatabases } from '../support/postgres';
import { compile, describeEverywhere, on, StoredWorld, type World } from './world';

const main = (body: unknown[], top = {}) => ({
  name: 'main',
  edition: 2,
  trigger: on('Go'),
  do: body,
  ...top,
});
const SHOW = { trace: '{{ Event.Payload.n }}' };
const resume = (world: World, held: 'run' | 'drop' = 'run') =>
  world.act((env) => rules.resumeFlow(env, 'main', held));
const firstId = async (world: World) => (await world.runs())[0]!.id;

/** What comes of two people's clicks at once. */
async function twice(click: () => Promise<unknown>) {
  const outcomes = await Promise.allSettled([click(), click()]);
  return outcomes.map((each) => (each.status === 'fulfilled' ? 'done' : each.reason.code)).sort();
}

describeEverywhere('a pause', (open) => {
  test('it queues new runs through an upload, live ones go on, and resuming runs them in order', async () => {
    const flow = main([SHOW, { catch: on('Paid') }]);
    const world = await open([flow]);
    await world.send('Go', { n: 0 });
    await world.pause('main');
    await world.upload(flow);
    const numbers = Array.from({ length: 52 }, (_, index) => index + 1);
    for (const n of numbers)
      await world.apply((env) => rules.startWithEvent(env, 'main', { payload: `{"n":${n}}` }));
    await world.send('Paid');
    expect(await world.statuses()).toBe(`completed${' queued'.repeat(52)}`);
    expect(await resume(world)).toEqual({ held: 52, changed: true });
    expect(await resume(world)).toEqual({ held: 0, changed: false });
    const begun = (await world.runs()).map(({ seed }) => seed.clock.position);
    expect(begun).toEqual(begun.toSorted((a, b) => a - b));
    expect(await world.statuses()).toBe(`completed${' completed'.repeat(52)}`);
  });

  test('nothing begins during it, and `drop` drops only what came during it', async () => {
    const top = {
      concurrency: { key: '{{ Event.Payload.k }}', mode: 'queue' },
      throttle: { limit: 1, per: '1m' },
    };
    const world = await open([main([{ command: on('Work') }], top)]);
    await world.sendEach('Go', { k: 'a' }, { k: 'a' }, { k: 'b' });
    await world.pause('main');
    await world.send('Go', { k: 'c' });
    await world.answer();
    await world.wait('1h');
    expect(await world.statuses()).toBe('completed queued queued queued');
    await resume(world, 'drop');
    await world.wait('1m');
    expect(await world.statuses()).toBe('completed running running cancelled');
  });
});

describeEverywhere('running again', (open) => {
  test('a rerun has the live version and the same event, which nobody else sees again', async () => {
    const world = await open([main([{ fail: 'broken' }]), { ...main(['exit']), name: 'other' }]);
    await world.send('Go', { n: 1 });
    await world.send('Paid', { n: 'old' });
    await world.upload(main([SHOW, { catch: on('Paid') }, SHOW]));
    const { id } = (await world.runs('main'))[0]!;
    const rerun = await world.withRun(id, rules.rerunRun);
    await expect(world.withRun(id, rules.rerunRun)).rejects.toThrow(`as ${rerun.id}`);
    await world.send('Paid', { n: 'new' });
    expect(await world.traces()).toEqual(['1', 'new']);
    expect(await world.runs('main')).toMatchObject([{ rerunAs: rerun.id }, { rerunOf: id }]);
    expect(await world.runs('other')).toHaveLength(1);
    await world.wait('10s');
    await expect(world.withRun(id, rules.rerunRun)).resolves.toMatchObject({ rerunOf: id });
  });

  test('a retry goes on from the failure, once, with its title and key', async () => {
    const top = { title: 'Order {{ Event.Payload.n }}', concurrency: { key: '{{ Event.Payload.n }}' } };
    const world = await open([
      main(
        [
          { command: on('First'), as: 'first' },
          { command: on('Second') },
          { trace: '{{ first.Payload.n }}' },
        ],
        top,
      ),
    ]);
    await world.send('Go', { n: 1 });
    const id = await firstId(world);
    await expect(world.withRun(id, rules.retryRun)).rejects.toThrow('only a run that failed');
    await world.answer('Done', { n: 2 });
    await world.answer('FATAL');
    const retry = await world.withRun(id, rules.retryRun);
    await expect(world.withRun(id, rules.retryRun)).rejects.toThrow('retried already');
    expect(await world.runs()).toMatchObject([
      { retriedAs: retry.id },
      { retryOf: id, title: 'Order 1', key: '1' },
    ]);
    expect((await world.untaken()).map(({ name }) => name)).toEqual(['Second']);
    await world.answer();
    expect(await world.traces()).toEqual(['2']);
  });

  test('a stand-in overrules the tests of a script flow, fires the steps of a step flow, and reaches no other', async () => {
    const trigger = on('Go', { where: '{{ Event.Payload.n > 5 }}', context: { n: '{{ Event.Payload.n }}' } });
    const steps = {
      name: 'steps',
      steps: [{ event: on('Go'), criteria: '{{ Event.Payload.n == 1 }}', command: on('Work') }],
    };
    const world = await open([
      main([{ trace: '{{ Context.n + 1 }}' }], { trigger }),
      steps,
      { ...main([{ catch: on('Go') }]), name: 'other' },
    ]);
    const start = (flow: string, payload: string) =>
      world.act((env) => rules.startWithEvent(env, flow, { payload }));
    await world.act((env) => rules.startRun(env, 'other', undefined));
    await start('main', '{"n":1}');
    await start('steps', '{"n":1}');
    await expect(start('steps', '{"n":2}')).rejects.toThrow('No first step');
    await world.act((env) => rules.startRun(env, 'other', undefined));
    expect(await world.traces()).toEqual(['2']);
    expect(await world.statuses()).toBe('running completed running running');
  });

  test('a command can be answered by hand, but not once its run has stopped waiting', async () => {
    const world = await open([main([{ command: on('Work') }, SHOW])]);
    await world.sendEach('Go', {}, {});
    const [first, second] = await world.untaken();
    const answer = (id: string) =>
      world.act((env) => rules.answerCommand(env, id, { name: 'Done', payload: '{"n":3}' }, 'ada'));
    await answer(first!.id);
    await expect(answer(first!.id)).rejects.toThrow('answered already');
    await world.cancel(second!.runId);
    await expect(answer(second!.id)).rejects.toThrow('no longer waits');
    expect(await world.traces()).toEqual(['3']);
    expect(await world.untaken()).toEqual([]);
  });
});

test.each([
  [true, [SHOW]],
  [true, [{ command: on('Work', { input: '{{ Event.Payload }}' }) }]],
  [false, [{ command: on('Work', { input: 'Event {{ Input.Event }}' }) }, SHOW]],
  [false, [{ catch: on('Paid') }, SHOW]],
])('readsItsEvent is %s for %j', (reads, body) =>
  expect(rules.readsItsEvent(compile(main(body)))).toBe(reads),
);

describeOnBothDatabases('the service', (database) => {
  const notify = [{ command: on('Mail', { input: 'Open {{ Ask.url }} now' }) }];
  const ask = {
    title: 'Ship?',
    choices: ['yes', 'no'],
    fields: { reason: { type: 'string', default: '-' } },
    notify,
  };
  const asking = main([{ do: [{ ask }, { trace: '{{ Event.Payload }}' }], expire: '1h' }]);

  async function asked() {
    const world = await StoredWorld.open(database, { CATCHFLOW_PUBLIC_URL: 'https://flows.example/ops' });
    await world.upload(asking);
    await world.send('Go');
    const { control } = world.site.service;
    return { world, control, question: (await control.questions({ limit: 9 })).items[0]! };
  }

  test('the first answer that fits counts, and only the pack that is to send the link sees it', async () => {
    const { world, control, question } = await asked();
    const [stored] = await world.untaken();
    const mail = await world.site.take();
    expect(JSON.parse(mail.input)).toBe(`Open https://flows.example/ops/ask/${question.token} now`);
    await world.site.answer(mail, 'Sent', {
      echo: mail.input,
      encoded: Buffer.from(question.token).toString('base64'),
    });
    const quoted = await world.site.send('Reply', encodeURIComponent(mail.input));
    const { items } = await world.site.store.events.list({}, { limit: 9 });
    expect(JSON.stringify([stored, items])).not.toMatch(new RegExp(`${question.token}|Y2Zx`));
    expect(items[0]).toMatchObject({ position: quoted, masked: ['Ask.url'] });

    await expect(control.answerQuestion(question.id, { choice: 'maybe', fields: '{"x":1}' })).rejects.toThrow(
      /one of "yes", "no".*no field "x"/,
    );
    expect(await control.questionByToken(question.token)).toEqual(question);
    expect(await twice(() => control.answerQuestion(question.id, { choice: 'yes', by: 'ada' }))).toEqual([
      'conflict',
      'done',
    ]);
    await world.advance(0);
    expect(await world.traces()).toEqual(['{"choice":"yes","fields":{"reason":"-"},"by":"ada"}']);
    expect(await control.questionByToken(question.token)).toBeUndefined();
  });

  test.each(['its deadline', 'a cancel'])(
    'a question and its link die with %s, before any worker acts',
    async (end) => {
      const { world, control, question } = await asked();
      if (end === 'a cancel') await world.site.service.cancelRun(question.runId);
      else world.skip(3_600_000);
      expect((await control.questions({ limit: 9 })).items).toEqual([]);
      expect(await control.questionByToken(question.token)).toBeUndefined();
      await expect(control.answerQuestion(question.id, { choice: 'yes' })).rejects.toThrow('no longer waits');
    },
  );

  test('two clicks at once make one retry, one rerun and one answer', async () => {
    const world = await StoredWorld.open(database);
    await world.upload(main([{ command: on('Work') }]));
    await world.send('Go');
    const { control } = world.site.service;
    const { id: actionId, runId } = (await world.untaken())[0]!;
    expect(await twice(() => control.answerCommand(actionId, { name: 'FATAL' }))).toEqual([
      'conflict',
      'done',
    ]);
    await world.advance(0);
    expect(await twice(() => control.retryRun(runId))).toEqual(['conflict', 'done']);
    expect(await twice(() => control.rerunRun(runId))).toEqual(['conflict', 'done']);
    expect(await world.runs()).toHaveLength(3);
  });

  test('two processes that ring the same alarms and take the same events do each thing once', async () => {
    const world = await StoredWorld.open(database);
    const other = await StoredWorld.open(world.site.options);
    await other.upload(
      main([{ store: { key: 'events', add: '{{ Events|length }}' } }], { batch: { size: 4, within: '1s' } }),
      {
        ...main([{ store: { key: 'times', add: 1 } }], { trigger: { schedule: '* * * * * *' } }),
        name: 'tick',
      },
    );
    for (let second = 0; second < 3; second++) {
      await Promise.all([world, other].flatMap(({ site }) => [1, 2, 3].map(() => site.send('Go'))));
      other.skip(1000);
      const alarms = await other.site.store.control.nextAlarms(9);
      await Promise.all(
        alarms.flatMap((alarm) =>
          [world, other].map((each) => each.apply((env) => rules.ringAlarm(env, alarm, 0))),
        ),
      );
      await other.advance(0);
      const items = await world.apply(async (env) => [await env.item('events'), await env.item('times')]);
      expect(items).toEqual([{ text: String(6 * (second + 1)) }, { text: String(second + 1) }]);
    }
  });

  test('explain leads with the nearest miss among all waiting runs, with both values', async () => {
    const world = await StoredWorld.open(database);
    const body = [{ catch: on('Approved', { match: { order: '{{ Event.Payload.n }}' } }) }];
    await world.upload(main(body, { title: 'Order {{ Event.Payload.n }}' }));
    const orders = [4713, 4712, ...Array.from({ length: 110 }, (_, index) => 9000 + index)];
    await Promise.all(orders.map((n) => world.site.send('Go', { n })));
    await Promise.all((await world.runs()).map(({ id }) => world.site.advance(id)));
    const { notWoken, waiting, truncated } = await world.site.service.explain(
      await world.site.send('Approved', { order: '4712 ' }),
    );
    expect([waiting, truncated]).toEqual([112, true]);
    expect(notWoken.slice(0, 2)).toMatchObject([
      { title: 'Order 4712', reason: { subject: 'order', expected: '4712', actual: '4712 ' } },
      { title: 'Order 4713' },
    ]);
  });

  test('a batch outlasts the retention of its events, and the sweep leaves nothing that has lapsed', async () => {
    const world = await StoredWorld.open(database, { CATCHFLOW_EVENT_RETENTION: '1h' });
    const body = [
      { trace: '{{ Events|length }} {{ Event.Payload.n }}' },
      { store: { key: 'k', add: 1, ttl: '1m' } },
    ];
    await world.upload(main(body, { batch: { within: '1d' }, throttle: { limit: 1, per: '1m' } }));
    await world.sendEach('Go', { n: 1 }, { n: 2 });
    await world.wait('2h');
    await world.site.sweep();
    expect(await world.site.count('events')).toBe(0);
    await world.wait('1d');
    expect(await world.traces()).toEqual(['2 2']);
    expect(await world.site.store.datastore.list()).toEqual([]);
    await world.site.store.control.sweep(0);
    const tables = [
      'datastore',
      'item_expiries',
      'throttle_starts',
      'gathered_events',
      'alarms',
      'queued_runs',
    ];
    expect(await Promise.all(tables.map(world.site.count))).toEqual(tables.map(() => 0));
  });
});
