import { backtest, type BacktestPlan } from '../../src/backtest/backtest';
import { randomFrom } from '../../src/backtest/cast';
import type { ActionRecord } from '../../src/ledger/records';
import * as rules from '../../src/rules';
import { readSettings } from '../../src/settings';
import { compile, EPOCH, on, type StoredWorld, type World } from '../rules/world';

export const flow = (name: string, trigger: object | undefined, body: unknown[], top = {}) => ({
  name,
  edition: 2,
  trigger,
  do: body,
  ...top,
});
export const send = (name: string, input: unknown, more = {}) => ({ command: on(name, { input, ...more }) });

export const order = ({ over = 50, expire = '40s', text = 'ship' } = {}) =>
  flow(
    'order',
    on('Ordered', { where: `{{ Event.Payload.total > ${over} }}`, context: { k: '{{ Event.Payload.k }}' } }),
    [
      send(
        'Reserve',
        { k: '{{ Context.k }}', run: '{{ Run.Id }}', nonce: '{{ range(1000)|random }}' },
        { timeout: '8s', retry: { attempts: 2, delay: '1s' } },
      ),
      {
        do: [{ catch: on('Approved', { match: { k: '{{ Context.k }}' } }) }],
        expire: { after: expire, then: [{ exit: 'lapsed' }] },
      },
      { chain: { flow: 'ship', input: { text } } },
      { emit: { name: 'Shipped', payload: { k: '{{ Context.k }}' } } },
      { exit: 'shipped' },
    ],
    { results: ['shipped', 'lapsed'], finally: [send('Release', null)] },
  );

/** Between them they use waits, deadlines, children, every limit, a schedule and the events of flows. */
export const FLOWS = [
  order(),
  flow('ship', undefined, [send('Ship', '{{ Input.text }}')], { concurrency: { mode: 'queue' } }),
  flow('thank', { packName: 'Flows', name: 'Shipped' }, [send('Thank', '{{ Event.Payload.k }}')], {
    throttle: { limit: 1, per: '15s' },
  }),
  flow('digest', on('Approved'), [send('Digest', '{{ Events|length }}')], {
    batch: { size: 3, within: '12s' },
  }),
  flow('watch', on('Ordered'), [{ timeout: '7s' }, send('Nudge', null)], {
    concurrency: { key: '{{ Event.Payload.k }}', mode: 'restart' },
  }),
  flow('alert', { packName: 'Catchflow', name: 'RunFailed' }, [send('Page', '{{ Event.Payload.runId }}')]),
  flow('tick', { schedule: '* * * * *' }, [send('Tick', '{{ Event.Payload.time }}')]),
];

/** Events, starts by hand and cancels at random, with a pack that answers late, with FATAL, or never. */
export async function liveThrough(world: World, seed: number, steps: number) {
  let drawn = 0;
  const pick = (count: number) => Math.floor(randomFrom(`${seed} ${drawn++}`) * count);
  const due = new Map<string, { at: number; action: ActionRecord }>();
  for (let step = 0; step < steps; step++) {
    const [choice, k] = [pick(20), pick(4)];
    if (choice < 7) await world.send('Ordered', { k, total: pick(100) });
    else if (choice < 12) await world.send('Approved', { k });
    else if (choice < 13) await world.act((env) => rules.startRun(env, 'ship', '{"text":"by hand"}'));
    else if (choice < 14) {
      const live = (await world.runs('order')).find(({ outcome }) => !outcome);
      if (live) await world.cancel(live.id);
    }
    for (const action of await world.untaken()) {
      const isLost = action.name === 'Reserve' && pick(6) === 0;
      if (!due.has(action.id)) due.set(action.id, { at: isLost ? Infinity : world.now + pick(4000), action });
      if (due.get(action.id)!.at <= world.now)
        await world.answer(pick(8) === 0 ? 'FATAL' : 'Done', { step }, action);
    }
    await world.advance(pick(3) * 1500);
  }
}

export async function play(
  { site: { store }, now }: StoredWorld,
  drafts: object[],
  more: Partial<BacktestPlan> = {},
) {
  const live = (await store.flows.list()).map((version) => version.flow);
  const plan = {
    drafts: drafts.map(compile),
    live,
    since: EPOCH,
    until: now,
    answers: [],
    limits: readSettings({}),
    ...more,
  };
  return backtest(plan, store.control.history);
}
