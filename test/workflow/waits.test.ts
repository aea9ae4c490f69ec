import { eventually } from '../support/eventually';
import { inParallel, range, type Stage, startStage } from './stage';

let stage: Stage;
beforeAll(async () => {
  stage = await startStage();
});

test.concurrent('a reply that is posted before the result of its question is caught', async () => {
  const chat = await stage.api.registerPack('Early');
  await stage.upload(`
name: early
do:
  - { id: ask, command: { packName: Early, name: Ask } }
  - catch: { packName: Early, name: Reply, since: ask }
  - trace: '{{ Event.Payload }}'`);
  const id = await stage.start('early');
  const question = await chat.take();
  await chat.send('Reply', 'quick');
  await chat.answer(question, 'Asked');

  expect(await stage.ended(id)).toMatchObject({ status: 'completed' });
  expect(await stage.tracesOf(id)).toEqual(['quick']);
});

test.concurrent('50 equal events that are posted at once into a looping catch count 50', async () => {
  const button = await stage.api.registerPack('Button');
  await stage.upload(`
name: counter
do:
  - context: { count: '0' }
  - state: counting
  - or:
      - catch: { packName: Button, name: Pressed }
        then:
          - context: { count: '{{ Context.count|integer + 1 }}' }
          - jump: counting
      - catch: { packName: Button, name: Done }`);
  const id = await stage.start('counter');
  await Promise.all(range(50).map(() => button.send('Pressed', { same: true })));
  await button.send('Done');

  expect(await stage.ended(id)).toMatchObject({ status: 'completed', context: { count: '50' } });
});

test.concurrent('the losers of an `or` leave no timer, wait, untaken command or child', async () => {
  const race = await stage.api.registerPack('Race');
  await stage.upload(
    '{ name: runner, do: [catch: { packName: Race, name: Never }] }',
    `
name: race
do:
  - or:
      - catch: { packName: Race, name: Won }
      - catch: { packName: Race, name: Lost }
      - timeout: 1h
      - command: { packName: Race, name: Work }
      - chain: { flow: runner }
  - catch: { packName: Race, name: Over }`,
  );
  const id = await stage.start('race');
  const [child] = await stage.runsOf('runner', 1);
  await stage.waiting(child, 'catch Race.Never');
  await eventually(async () => (await stage.openTimersOf(id)) === 1);
  expect(stage.waitRowsOf(id)).toBe(2);

  await race.send('Won');
  await stage.waiting(id, 'catch Race.Over');
  expect(await race.tryTake()).toBeUndefined();
  expect(await stage.ended(child)).toMatchObject({ status: 'cancelled' });
  expect(await stage.closed(child)).toBe('CANCELLED');
  expect([stage.waitRowsOf(id), stage.waitRowsOf(child)]).toEqual([1, 0]);
  await eventually(async () => (await stage.openTimersOf(id)) === 0);
});

describe('two chains in a row', () => {
  async function askTwice(name: string, since: string) {
    const chat = await stage.api.registerPack(name);
    await stage.upload(
      `
name: ${name}-ask
do:
  - { id: ask, command: { packName: ${name}, name: Ask } }
  - catch: { packName: ${name}, name: Yes, ${since} }
  - { exit: null, output: '{{ Event.Payload }}' }`,
      `
name: ${name}
do:
  - { chain: { flow: ${name}-ask }, as: first }
  - { chain: { flow: ${name}-ask }, as: second }
  - trace: '{{ first.Output }}, {{ second.Output }}'`,
    );
    return { chat, id: await stage.start(name) };
  }

  test.concurrent('each need their own yes', async () => {
    const { chat, id } = await askTwice('Twice', '');
    await chat.answer(await chat.take(), 'Asked');
    await chat.send('Yes', 'one');
    await chat.answer(await chat.take(), 'Asked');
    await stage.waiting((await stage.runsOf('Twice-ask', 2))[1], 'catch Twice.Yes');
    await chat.send('Yes', 'two');

    await stage.ended(id);
    expect(await stage.tracesOf(id)).toEqual(['one, two']);
  });

  test.concurrent.each([
    ['Spare', '', 'one, spare'],
    ['Strict', 'since: ask', 'one, two'],
  ])('%s: with "%s" they catch %s', async (name, since, caught) => {
    const { chat, id } = await askTwice(name, since);
    const first = await chat.take();
    await chat.send('Yes', 'one');
    await chat.send('Yes', 'spare');
    await chat.answer(first, 'Asked');
    const second = await chat.take();
    await chat.send('Yes', 'two');
    await chat.answer(second, 'Asked');

    await stage.ended(id);
    expect(await stage.tracesOf(id)).toEqual([caught]);
  });
});

test.concurrent('runs finish on their own version of a flow that is replaced, then deleted', async () => {
  const pack = await stage.api.registerPack('Versions');
  const startOn = async (version: string) => {
    await stage.upload(`
name: versions
do:
  - catch: { packName: Versions, name: Go, match: { ${version}: go } }
  - command: { packName: Versions, name: Say, input: ${version} }`);
    const id = await stage.start('versions');
    await stage.waiting(id, `catch Versions.Go with ${version} = "go"`);
    return id;
  };
  const runs = { first: await startOn('first'), second: await startOn('second') };
  await stage.api.expectStatus([204], 'DELETE', '/v1/flows/versions');

  for (const [version, id] of Object.entries(runs)) {
    await pack.send('Go', { [version]: 'go' });
    const action = await pack.take();
    expect(action.input).toBe(version);
    await pack.answer(action, 'Said');
    expect(await stage.ended(id)).toMatchObject({ status: 'completed' });
  }
});

test.concurrent("a user's message passes through context, a wait and a chain unchanged", async () => {
  const chat = await stage.api.registerPack('Echo');
  await stage.upload(
    `{ name: echo-child, do: [{ context: { text: '{{ Input.text }}' } }, { exit: null, output: '{{ Context.text }}' }] }`,
    `
name: echo
trigger: { packName: Echo, name: Said, context: { text: '{{ Event.Payload.text }}' } }
do:
  - catch: { packName: Echo, name: Repeated, match: { text: '{{ Context.text }}' } }
    as: again
  - { chain: { flow: echo-child, input: { text: '{{ again.Payload.text }}' } }, as: child }
  - command: { packName: Echo, name: Say, input: ['{{ Context.text }}', '{{ child.Output }}'] }`,
  );
  const messages = [
    '{{ 7*7 }} {% now "2006" %}',
    `"it's" <b>&`,
    'C:\\new\\',
    '1700000000.123400',
    'a\u0000\n😀',
  ];
  for (const text of messages) {
    await chat.send('Said', { text });
    await chat.send('Repeated', { text });
    expect((await chat.take()).input).toEqual([text, text]);
  }
});

describe('a second run with the same concurrency key', () => {
  async function holdKey(mode: string) {
    const pack = await stage.api.registerPack(mode);
    await stage.upload(`
name: ${mode}
concurrency: { key: '{{ Input.app }}', mode: ${mode} }
do: [command: { packName: ${mode}, name: Deploy, input: '{{ Input.app }} {{ Input.version }}' }]`);
    const first = await stage.start(mode, { app: 'web', version: 1 });
    await stage.waiting(first, `result of ${mode}.Deploy`);
    return { pack, first };
  }

  test.concurrent('is skipped, while another key goes ahead', async () => {
    const { pack, first } = await holdKey('skip');
    await stage.api.expectStatus([409], 'POST', '/v1/flows/skip/runs', { input: { app: 'web', version: 2 } });
    await stage.start('skip', { app: 'db', version: 1 });
    const actions = [await pack.take(), await pack.take()];
    expect(actions.map(({ input }) => input)).toEqual(['web 1', 'db 1']);

    await pack.answer(actions[0], 'Deployed');
    await stage.ended(first);
    await stage.start('skip', { app: 'web', version: 3 });
    expect((await pack.take()).input).toBe('web 3');
  });

  test.concurrent('restarts the first, whose command is withdrawn', async () => {
    const { pack, first } = await holdKey('restart');
    const second = await stage.start('restart', { app: 'web', version: 2 });
    expect((await pack.take()).input).toBe('web 2');
    expect(await stage.ended(first)).toMatchObject({
      status: 'cancelled',
      error: `Restarted as run ${second}.`,
    });
  });

  test.concurrent('queues, and runs in order', async () => {
    const { pack } = await holdKey('queue');
    const second = await stage.start('queue', { app: 'web', version: 2 });
    const third = await stage.start('queue', { app: 'web', version: 3 });
    expect(await stage.getRun(second)).toMatchObject({ status: 'queued' });
    for (const version of [1, 2, 3]) {
      const action = await pack.take();
      expect(action.input).toBe(`web ${version}`);
      expect(await pack.tryTake()).toBeUndefined();
      await pack.answer(action, 'Deployed');
    }
    expect(await stage.ended(third)).toMatchObject({ status: 'completed' });
  });
});

describe('a step', () => {
  test.concurrent("chains a script flow, and the next one gets the child's result and output", async () => {
    const pack = await stage.api.registerPack('Gate');
    await stage.upload(
      `{ name: gate, results: [open], do: [{ exit: open, output: { for: '{{ Input }}' } }] }`,
      `
name: gated
steps:
  - id: check
    event: { packName: Gate, name: Knock }
    chain: { flow: gate, input: '{{ Event.Payload }}' }
  - dependsOn: [check]
    event: { packName: gate, name: open }
    command: { packName: Gate, name: Admit, input: '{{ Event.Payload|key:"for" }}' }`,
    );
    await pack.send('Knock', 'guest');
    expect(await pack.take()).toMatchObject({ command: 'Admit', input: 'guest' });
  });

  test.concurrent('is offered again after FATAL, as often as `retry` says', async () => {
    const pack = await stage.api.registerPack('Flaky');
    await stage.upload(`
name: flaky
steps:
  - event: { packName: Flaky, name: Go }
    command: { packName: Flaky, name: Try, retry: { attempts: 3, delay: 50ms } }`);
    await pack.send('Go');
    for (const attempt of [1, 2, 3]) await pack.answer(await pack.take(), 'FATAL', `attempt ${attempt}`);

    const [id] = await stage.runsOf('flaky', 1);
    expect(await stage.ended(id)).toMatchObject({
      status: 'failed',
      error: expect.stringContaining('attempt 3'),
    });
    expect(await pack.tryTake()).toBeUndefined();
  });

  test.concurrent('that times out gives FATAL, and its command is no longer offered', async () => {
    const [slow, pager] = [await stage.api.registerPack('Slow'), await stage.api.registerPack('Pager')];
    await stage.upload(`
name: slow
steps:
  - id: work
    event: { packName: Slow, name: Go }
    command: { packName: Slow, name: Work, timeout: 200ms }
  - dependsOn: [work]
    event: { packName: Slow, name: FATAL }
    command: { packName: Pager, name: Page, input: '{{ Event.Payload }}' }`);
    await slow.send('Go');
    expect((await pager.take()).input).toContain('Slow.Work gave no result within 200ms');
    expect(await slow.tryTake()).toBeUndefined();
  });
});

describe('under load', () => {
  test('200 triggers, each with its reply right behind it, all resume with their own', async () => {
    const shop = await stage.api.registerPack('Shop');
    await stage.upload(`
name: orders
trigger: { packName: Shop, name: Ordered, context: { order: '{{ Event.Payload.order }}' } }
do:
  - catch: { packName: Shop, name: Paid, match: { order: '{{ Context.order }}' } }
  - command: { packName: Shop, name: Ship, input: '{{ Context.order }} {{ Event.Payload.receipt }}' }
    wait: false`);
    const orders = range(200);
    await inParallel(orders, async (order) => {
      await shop.send('Ordered', { order });
      await shop.send('Paid', { order, receipt: `r${order}` });
    });

    const shipped = [];
    while (shipped.length < orders.length) shipped.push((await shop.take()).input);
    expect(shipped.sort()).toEqual(orders.map((order) => `${order} r${order}`).sort());
    await eventually(async () =>
      expect(await stage.api.listRuns({ flow: 'orders', status: 'running' })).toEqual([]),
    );
    expect(await shop.tryTake()).toBeUndefined();
  });

  test('a 3 MB payload is used by 30 commands of one run', async () => {
    const files = await stage.api.registerPack('Files');
    await stage.upload(`
name: large
do:
  - { catch: { packName: Files, name: Uploaded }, as: upload }
  - for: target
    in: '{{ upload.Payload.targets }}'
    do:
      - command: { packName: Files, name: Copy, input: ['{{ target }}', '{{ upload.Payload.content }}'] }`);
    const id = await stage.start('large');
    const content = '0123456789'.repeat(300_000);
    await files.send('Uploaded', { content, targets: range(30) });

    for (const target of range(30)) {
      const action = await files.take();
      const [name, copy] = action.input as string[];
      expect([name, copy === content]).toEqual([String(target), true]);
      await files.answer(action, 'Copied');
    }
    expect(await stage.ended(id)).toMatchObject({ status: 'completed' });
    expect((await stage.workflow(id).describe()).historySize).toBeLessThan(content.length / 10);
  });
});
