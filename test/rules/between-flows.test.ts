import { describeEverywhere, on } from './world';

const flow = (name: string, trigger: object, body: unknown[], top = {}) => ({
  name,
  edition: 2,
  trigger,
  do: body,
  ...top,
});
const own = (name: string, pattern = {}) => ({ packName: 'Catchflow', name, ...pattern });
const emitted = (name: string, pattern = {}) => ({ packName: 'Flows', name, ...pattern });
const FEW_LAPS = { CATCHFLOW_FAST_LAPS: '3', CATCHFLOW_LAP_INTERVAL: '1m' };

describeEverywhere('emit', (open) => {
  test('it starts and wakes other runs once, and its own run can catch it', async () => {
    const show = { trace: '{{ Event.Pack.Name }} {{ Event.Payload.n }}' };
    const world = await open([
      flow('waiter', on('Wait'), [{ catch: emitted('Built', { match: { n: 7 } }) }, show]),
      flow('builder', on('Go'), [
        { emit: { name: 'Built', payload: { n: 7 } } },
        { catch: emitted('Built') },
        show,
      ]),
      flow('listener', emitted('Built'), [show]),
    ]);
    await world.send('Wait');
    await world.send('Go');
    expect(await world.traces()).toEqual(['Flows 7', 'Flows 7', 'Flows 7']);
  });

  test('a cycle is paced', async () => {
    const world = await open(
      [flow('echo', [on('Go'), emitted('Again')], [{ emit: { name: 'Again' } }])],
      FEW_LAPS,
    );
    await world.send('Go');
    await world.wait('2m');
    expect(await world.beginnings()).toEqual([0, 0, 0, 0, 60, 120]);
  });
});

describeEverywhere('store', (open) => {
  const read = { trace: "{{ datastore('k', 'absent') }}" };

  test('it sets, adds exactly and deletes, and the run reads what it wrote', async () => {
    const add = (amount: unknown) => ({ store: { key: 'k', add: amount }, as: 'sum' });
    const body = [
      read,
      add(0.1),
      add(0.2),
      { trace: '{{ sum }}' },
      { store: { key: 'k', value: { a: [1] } } },
      read,
    ];
    const world = await open([
      flow('main', on('Go'), [...body, { store: { key: 'k', delete: true } }, read, add(-2), read]),
    ]);
    await world.send('Go');
    expect(await world.traces()).toEqual(['absent', '0.3', '{"a":[1]}', 'absent', '-2']);
  });

  test('a counter lapses `ttl` after it began', async () => {
    const world = await open([flow('main', on('Go'), [read, { store: { key: 'k', add: 1, ttl: '1h' } }])]);
    for (const pause of ['40m', '19m', '1m', '59m', '0s']) {
      await world.send('Go');
      await world.wait(pause);
    }
    expect(await world.traces()).toEqual(['absent', '1', '2', 'absent', '1']);
  });

  test('adding to what is no number fails the run, and changes nothing', async () => {
    const body = [{ store: { key: 'k', value: 'text' } }, { store: { key: 'k', add: 1 } }];
    const world = await open([flow('main', on('Go'), body, { finally: [read] })]);
    await world.send('Go');
    expect((await world.runs())[0]!.outcome?.error).toContain(
      '"k" is the text "text", so nothing can be added',
    );
    expect(await world.traces()).toEqual(['text']);
  });
});

describeEverywhere('the events of runs', (open) => {
  const job = flow('job', on('Go'), [{ command: on('Work') }, { exit: 'done' }], { results: ['done'] });
  const report = {
    trace:
      '{{ Event.Name }} {{ Event.Payload.flow }} {{ Event.Payload.result }} {{ Event.Payload.error is none }}',
  };

  test('each end starts the flows that name it, but never its own flow', async () => {
    const world = await open([
      job,
      flow(
        'watch',
        ['RunCompleted', 'RunFailed', 'RunCancelled'].map((name) => own(name)),
        [report],
      ),
    ]);
    await world.sendEach('Go', {}, {}, {});
    await world.answer();
    await world.answer('FATAL');
    await world.cancel((await world.runs('job'))[2]!.id);
    expect(await world.traces()).toEqual([
      'RunCompleted job done true',
      'RunFailed job  false',
      'RunCancelled job  false',
    ]);
  });

  test('nothing is logged until a flow names them, and a catch counts', async () => {
    const world = await open([job]);
    const logged = () =>
      world.apply(
        async ({ ledger }) => (await ledger.log.read(own('RunCompleted'), { position: 0, time: 0 })).entries,
      );
    await world.sendEach('Go', {}, {});
    await world.answer();
    expect(await logged()).toEqual([]);
    const { id } = (await world.runs())[1]!;
    await world.upload(
      flow('watch', on('Watch'), [{ catch: own('RunCompleted', { match: { runId: id } }) }, report]),
    );
    await world.send('Watch');
    await world.answer();
    expect(await world.traces()).toEqual(['RunCompleted job done true']);
  });

  test("flows that fail on each other's failures are paced", async () => {
    const failing = (name: string, ...more: object[]) =>
      flow(name, [own('RunFailed'), ...more], [{ fail: 'no' }]);
    const world = await open([failing('a', on('Go')), failing('b')], FEW_LAPS);
    await world.send('Go');
    await world.wait('1m');
    expect(await world.beginnings()).toEqual([0, 0, 0, 0, 0, 60]);
  });

  test("flows that restart on each other's cancels do not spin within one commit", async () => {
    const restarting = (name: string) =>
      flow(name, [own('RunCancelled'), on('Go')], [{ catch: on('Never') }], {
        concurrency: { mode: 'restart' },
        throttle: { limit: 1, per: '1h' },
      });
    const world = await open([restarting('a'), restarting('b')], FEW_LAPS);
    await world.sendEach('Go', {}, {});
    const { length } = await world.runs();
    expect(length).toBeLessThan(100);
    await world.wait('1m');
    expect((await world.runs()).length).toBeGreaterThan(length);
  });

  test('TriggerFailed names the dropped event, and its own failures cause no more', async () => {
    const broken = flow(
      'broken',
      [on('Go'), own('TriggerFailed')].map((each) => ({ ...each, where: '{{ Event.Payload.n > 1 }}' })),
      ['exit'],
    );
    const world = await open([
      broken,
      flow('watch', own('TriggerFailed'), [{ trace: '{{ Event.Payload }}' }]),
    ]);
    const eventId = String(await world.send('Go'));
    expect((await world.traces()).map((text) => JSON.parse(text))).toEqual([
      { flow: 'broken', eventId, error: expect.stringContaining('Event.Payload.n') },
    ]);
  });
});

describeEverywhere('waits', (open) => {
  test('a `where` that fails is recorded once for each event, and once for each wait', async () => {
    const world = await open([
      flow('main', on('Go'), [{ catch: on('Reading', { where: '{{ Event.Payload.n > 1 }}' }) }]),
    ]);
    await world.sendEach('Go', {}, {}, {});
    for (const position of [await world.send('Reading'), await world.send('Reading')])
      expect(await world.notes(position)).toMatchObject([
        { type: 'error', message: expect.stringContaining('in 3 runs') },
      ]);
    for (const { id } of await world.runs())
      expect((await world.history(id)).filter(({ type }) => type === 'error')).toHaveLength(1);
    await world.send('Reading', { n: 2 });
    expect(await world.statuses()).toBe('completed completed completed');
  });

  test('`match` names keys with dots, and headers in any letter case', async () => {
    const paths = [
      "labels['app.io/name']",
      'labels.app.io/name',
      'headers.X-Event',
      'list[0]["a b"]',
      'form.item[0]',
      'Labels.x',
    ];
    const flows = paths.map((path, index) =>
      flow(`f${index}`, on('Go'), [{ catch: on('Seen', { match: { [path]: 'v' } }) }]),
    );
    const world = await open(flows);
    await world.send('Go');
    await world.send('Seen', {
      labels: { 'app.io/name': 'v', x: 'v' },
      headers: { 'x-event': 'v' },
      list: [{ 'a b': 'v' }],
      form: { 'item[0]': 'v' },
    });
    expect(await world.statuses()).toBe('completed completed completed completed completed running');
  });
});
