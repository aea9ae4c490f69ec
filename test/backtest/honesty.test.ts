import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { backtest } from '../../src/backtest/backtest';
import type { History } from '../../src/ledger/history';
import * as rules from '../../src/rules';
import { readSettings } from '../../src/settings';
import { MemoryLog } from '../../src/simulator/memory-log';
import { compile, EPOCH, on, PACK, StoredWorld } from '../rules/world';
import { tempDir } from '../support/cleanup';
import { runCatchflow } from '../support/command';
import { describeOnBothDatabases } from '../support/postgres';
import { flow, FLOWS, liveThrough, order, play, send } from './histories';

const NONE = { changed: 0, added: 0, removed: 0 };

async function worldWith(...flows: object[]) {
  const world = await StoredWorld.open('sqlite');
  await world.upload(...flows);
  return world;
}

describeOnBothDatabases('a generated history', (database) => {
  test.each(database === 'sqlite' ? [1, 2] : [3])(
    'seed %d agrees with itself and with what happened, and shows each planted change',
    async (seed) => {
      const world = await StoredWorld.open(database);
      await world.upload(...FLOWS);
      await liveThrough(world, seed, database === 'sqlite' ? 120 : 60);
      const runs = await world.runs();
      expect(new Set(runs.map((run) => run.flow)).size).toBe(FLOWS.length);
      const rows = () => Promise.all(['events', 'runs', 'actions'].map(world.site.count));
      const before = await rows();
      expect(await play(world, FLOWS)).toMatchObject({
        runs: { same: runs.length, ...NONE },
        unlikeReal: 0,
        unanswered: [],
      });
      expect(await rows()).toEqual(before);

      const orders = runs.filter((run) => run.flow === 'order');
      const totals = await Promise.all(
        orders.map(
          async ({ seed }) =>
            JSON.parse((await world.site.store.events.get(seed.trigger!.position))!.payload!).total,
        ),
      );
      const stricter = await play(world, [order({ over: 75 })]);
      const removed = stricter.differences.find((each) => each.flow === 'order' && each.kind === 'removed');
      expect(removed?.runs).toBe(totals.filter((total) => total <= 75).length);

      const chained = runs.filter(({ ancestors }) => ancestors);
      const shipped = chained.filter(({ turns }) => turns > 0);
      const reworded = await play(world, [order({ text: 'send' })]);
      expect(reworded.runs).toMatchObject({ ...NONE, changed: shipped.length });
      expect(reworded.differences[0]).toMatchObject({
        kind: 'input',
        flow: 'ship',
        examples: expect.arrayContaining([
          expect.objectContaining({
            runId: shipped[0]!.id,
            draft: expect.objectContaining({ detail: '"send"' }),
          }),
        ]),
      });
    },
    240_000,
  );
});

test('a played run of each kind of start can be saved as a flow test that passes', async () => {
  const world = await worldWith(...FLOWS);
  await liveThrough(world, 4, 50);
  const folder = tempDir();
  const sources = FLOWS.map((each): [string, { document: string }] => [
    each.name,
    { document: JSON.stringify(each) },
  ]);
  const runs = await world.runs();
  for (const name of ['order', 'digest', 'tick']) {
    const { id: runId } = runs.find((run) => run.flow === name && run.status === 'completed')!;
    writeFileSync(
      join(folder, `${name}.test.yaml`),
      (await play(world, FLOWS, { save: { runId, sources } })).test!,
    );
  }
  expect(await runCatchflow(['test', folder])).toMatchObject({
    code: 0,
    stdout: expect.stringContaining('3 passed'),
  });
});

describe('a draft', () => {
  const approval = (expire: string) =>
    flow(
      'main',
      on('Go'),
      [
        {
          do: [{ catch: on('Yes', { match: { run: '{{ Run.Id }}' } }) }, send('Deploy', null)],
          expire: { after: expire, then: [{ exit: 'lapsed' }] },
        },
      ],
      { results: ['lapsed'] },
    );

  test('with a shorter deadline loses exactly the approvals that came later, which name real runs', async () => {
    const world = await worldWith(approval('1h'));
    for (const delay of ['5m', '10m', '30m']) {
      await world.send('Go');
      await world.wait(delay);
      await world.send('Yes', { run: (await world.runs()).at(-1)!.id });
      await world.answer();
    }
    const late = (await world.runs()).slice(1);
    expect(await play(world, [approval('10m')])).toMatchObject({
      events: 6,
      runs: { ...NONE, same: 1, changed: 2 },
      differences: [
        {
          summary: 'Ends as completed: lapsed, where the live version sends P.Deploy',
          examples: late.map(({ id }) => ({ runId: id, isReal: true })),
        },
      ],
    });
  });

  test('is followed no further than a command with no real result, unless it is given one', async () => {
    const top = { concurrency: { mode: 'queue' } };
    const world = await worldWith(flow('main', on('Go'), [send('Work', null)], top));
    await world.sendEach('Go', {}, {});
    await world.answer();
    await world.answer();
    const draft = flow(
      'main',
      on('Go'),
      [send('Work', null), send('Audit', 7, { timeout: '1ms' }), send('After', null)],
      top,
    );
    await world.wait('1m');
    expect((await play(world, [draft])).unanswered).toMatchObject([
      { command: 'P.Audit', runs: 2, example: { input: '7' } },
    ]);
    expect((await play(world, [draft], { answers: [['P.Audit', 'Done']] })).unanswered).toMatchObject([
      { command: 'P.After', runs: 2 },
    ]);
  });

  test('that only delays runs differs in timing, and a new flow only adds', async () => {
    const body = [send('Work', "{{ datastore('k', 1) }}")];
    const world = await worldWith(flow('main', on('Go'), body));
    await world.sendEach('Go', {}, {}, {});
    for (let count = 0; count < 3; count++) await world.answer();
    await world.wait('1h');
    const report = await play(world, [
      flow('main', on('Go'), body, { throttle: { limit: 1, per: '1m' } }),
      flow('new', { schedule: '*/15 * * * *' }, ['exit']),
    ]);
    expect(report.runs).toEqual({ same: 1, changed: 2, added: 4, removed: 0 });
    expect(report.differences.map(({ summary }) => summary)).toEqual(['Newly starts', 'Sends P.Work later']);
    expect(report.notes).toEqual([expect.stringContaining('today\'s items were used: "k"')]);
  });

  test('skips the events that the real flow skipped while no worker had ended its run', async () => {
    const skipping = flow('main', on('Go'), [{ catch: on('Stop') }], { concurrency: { mode: 'skip' } });
    const world = await worldWith(skipping);
    await world.send('Go');
    for (const name of ['Stop', 'Go', 'Go']) {
      world.skip(1000);
      await world.site.send(name);
    }
    await world.advance(0);
    await world.send('Go');
    expect(await play(world, [skipping])).toMatchObject({ runs: { ...NONE, same: 2 }, unlikeReal: 0 });
  });

  test("judges a result after a late worker as the server did: by a block's deadline, and by its own time-out", async () => {
    const flows = [
      flow('block', on('Go'), [
        { do: [send('Work', null), { fail: 'in time' }], expire: { after: '2s', then: ['exit'] } },
      ]),
      flow('own', on('Go'), [send('Work', null, { timeout: '2s' })]),
    ];
    const world = await worldWith(...flows);
    await world.site.send('Go');
    world.skip(1500);
    await world.advance(0);
    const taken = [await world.site.take(), await world.site.take()];
    world.skip(1000);
    for (const action of taken) await world.site.answer(action, 'Done');
    await world.advance(0);
    expect(await world.statuses()).toBe('completed completed');
    expect(await play(world, flows)).toMatchObject({ runs: { ...NONE, same: 2 }, unlikeReal: 0 });
  });

  test("gets people's real answers", async () => {
    const asking = (choice: string) =>
      flow('main', on('Go'), [
        { ask: { title: 'Ship?', choices: ['yes', 'no'] } },
        { if: `{{ Event.Payload.choice == '${choice}' }}`, then: [{ fail: 'refused' }] },
      ]);
    const world = await worldWith(asking('no'));
    await world.send('Go');
    const [question] = (await world.site.service.control.questions({ limit: 1 })).items;
    await world.act((env) => rules.answerQuestion(env, question!.id, { choice: 'yes' }));
    expect(await play(world, [asking('yes')])).toMatchObject({
      unlikeReal: 0,
      differences: [{ kind: 'outcome', runs: 1 }],
    });
  });
});

test('only the named topics are read, and memory follows the live runs', async () => {
  const total = 12_000;
  const read = new Set<string>();
  const history: History = {
    async events({ name }, { position: after }) {
      read.add(name);
      const positions = Array.from(
        { length: name === 'Seen' ? Math.min(500, total - after) : 0 },
        (_, index) => after + index + 1,
      );
      const entries = positions.map((position) => ({
        kind: 'event' as const,
        pack: PACK,
        name,
        position,
        time: EPOCH + position,
        payload: `{"n":${position}}`,
      }));
      return { entries, last: entries.length < 500 };
    },
    runs: async () => ({ runs: [] }),
    item: async () => undefined,
  };
  const pairs = compile(
    flow('pairs', on('Seen', { where: '{{ Event.Payload.n % 100 == 1 }}' }), [
      { catch: on('Seen') },
      { catch: on('Seen') },
    ]),
  );
  const unrelated = compile(flow('other', on('Other'), ['exit']));
  const sweeps = jest.spyOn(MemoryLog.prototype, 'keepOnly');
  const plan = {
    drafts: [pairs],
    live: [pairs, unrelated],
    since: EPOCH,
    until: EPOCH + total,
    answers: [],
    limits: readSettings({}),
  };
  expect(await backtest(plan, history)).toMatchObject({ events: total, runs: { same: total / 100 } });
  expect([...read]).toEqual(['Seen']);
  expect((sweeps.mock.contexts.at(-1) as MemoryLog).entries.size).toBeLessThan(3000);
});
