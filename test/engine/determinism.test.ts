import fc from 'fast-check';
import type { Delivery } from '../../src/engine/input';
import { playTurn } from '../../src/engine/turn';
import { readFlow } from '../../src/language';
import { caught, command, script, Stage, trace } from './stage';

// When a command is queued and when a child ends are themselves entries of the log, and they move when a worker is
// late. So `since: ID`, a command's `timeout` and `chain` are left to the tables, where the log is fixed by hand.

const eventName = fc.constantFrom('A', 'B', 'C');
const duration = fc.constantFrom(10, 20, 50);
const seen = trace('{{ Event.Name }} {{ Event.Payload.id }} {{ x.Payload.id }} {{ Context.id }}');
const pattern = fc.oneof(
  fc.constant({}),
  fc.constant({ match: { odd: '1' } }),
  fc.constant({ where: '{{ Event.Payload.odd == 0 }}', context: { id: '{{ Event.Payload.id }}' } }),
  fc.constantFrom({ since: 'now' }, { since: 'last' }),
);

const { list } = fc.letrec<Record<string, unknown> & { list: unknown[] }>((tie) => {
  const nested = { depthSize: 'small', maxDepth: 3, depthIdentifier: 'flow' } as const;
  const then = fc.oneof(nested, fc.constant([seen]), tie('list')).map((body) => ({ then: body }));
  const wait = fc
    .tuple(eventName, then, fc.constantFrom({}, { as: 'x' }), pattern)
    .map(([name, after, as, details]) => caught(name, { ...after, ...as }, details));
  const timer = fc.tuple(duration, then).map(([timeout, after]) => ({ timeout, ...after }));
  const call = then.map((after) => command('Do', { ...after, onFatal: [trace('fatal')] }));
  const catches = fc.array(wait, { minLength: 1, maxLength: 2 });
  const members = fc.array(tie('member'), { minLength: 1, maxLength: 3 });
  const passive = fc.array(fc.oneof(wait, timer), { minLength: 1, maxLength: 2 });
  return {
    member: fc.oneof(
      nested,
      wait,
      timer,
      call,
      fc.record({ or: members }),
      fc.record({ and: members }),
      fc.record({ not: catches, for: duration }),
      fc.tuple(passive, catches).map(([and, not]) => ({ composite: [{ and }, { not }] })),
    ),
    list: fc.array(
      fc.oneof(
        nested,
        { weight: 8, arbitrary: tie('member') },
        { weight: 1, arbitrary: fc.record({ not: catches }) },
        { weight: 1, arbitrary: fc.constant({ if: '{{ Event.Payload.odd }}', then: [{ jump: 'top' }] }) },
        {
          weight: 3,
          arbitrary: fc.record({
            do: tie('list'),
            expire: fc.record({ after: duration, then: tie('list') }),
          }),
        },
        {
          weight: 1,
          arbitrary: fc.record({
            for: fc.constant('item'),
            in: fc.constant('{{ [1, 2] }}'),
            do: tie('list'),
          }),
        },
      ),
      { minLength: 1, maxLength: 3 },
    ),
  };
});

const flows = list.map((body) => script([{ state: 'top' }, ...body, seen, { jump: 'top' }]));

/** Each entry comes with the number of turns that the slow worker takes after it. */
const logs = fc.array(
  fc.record({
    entry: fc.oneof(
      { weight: 20, arbitrary: fc.tuple(eventName, fc.nat(1)) },
      { weight: 12, arbitrary: fc.constantFrom('+5ms', '+10ms', '+30ms') },
      { weight: 6, arbitrary: fc.constantFrom('Do=Done', 'Do=FATAL', 'Do=A') },
      { weight: 1, arbitrary: fc.constant('cancel') },
    ),
    turns: fc.constantFrom(0, 0, 0, 1, 3),
  }),
  { minLength: 15, maxLength: 40 },
);
type Log = typeof logs extends fc.Arbitrary<infer Entries> ? Entries : never;

const limits = { maxStepsWithoutWait: 60 };

async function play(stage: Stage, log: Log, prompt: boolean) {
  const { simulation } = stage;
  await stage.play(`${prompt ? 'up' : 'down'}; Go {"id":0}`);
  for (const [index, { entry, turns }] of log.entries()) {
    const cue = typeof entry === 'string' ? entry : `${entry[0]} {"id":${index + 1},"odd":${entry[1]}}`;
    // A pack can answer only what has been sent.
    if (cue.includes('=')) await simulation.settle();
    if (!cue.includes('=') || simulation.offered().length > 0) await stage.play(cue);
    await simulation.settle(turns);
  }
  await simulation.settle();
  const { id, outcome, context, waitingFor } = stage.run;
  // Positions and ids differ, since queueing a command takes one of each.
  const history = stage.ledger.histories.get(id)!.map(({ type, message }) => `${type}: ${message}`);
  const decided = {
    history,
    outcome,
    context,
    waitingFor: waitingFor.map(({ description, until }) => [description, until]),
  };
  return JSON.parse(JSON.stringify(decided).replace(/\(event \d+\)/g, ''));
}

test('one log gives one outcome, however it reaches the run and wherever the run is saved and restored', async () => {
  const kinds = new Set<string>();
  await fc.assert(
    fc.asyncProperty(flows, logs, fc.infiniteStream(fc.nat(3)), async (flow, log, dice) => {
      fc.pre(readFlow(JSON.stringify(flow)).flow !== undefined);
      const roll = () => dice.next().value as number;
      const past: Delivery[] = [];
      const disturbed = new Stage([flow], {
        limits,
        pageSize: 1 + roll(),
        mustYield: () => roll() === 0,
        onTurn({ flow: compiled, before, after, reply }) {
          // The workflow's own copy of the state gets its signals shuffled, with repeats of all earlier ones.
          past.push(...(reply.unsignalled ?? []));
          const signals = [...past, ...past].sort(() => roll() - 1.5);
          playTurn(compiled, before, signals, { ...reply, unsignalled: undefined });
          if (JSON.stringify(before) !== JSON.stringify(after)) expect(before).toEqual(after);
        },
      });
      const expected = await play(new Stage([flow], { limits }), log, true);
      expect(await play(disturbed, log, false)).toEqual(expected);
      for (const line of expected.history) kinds.add(line.split(':')[0]);
    }),
    { seed: Number(process.env.SEED ?? 1), numRuns: Number(process.env.RUNS ?? 150) },
  );
  expect([...kinds].sort()).toEqual([
    'caught',
    'command',
    'ended',
    'expired',
    'jump',
    'result',
    'started',
    'timeout',
    'trace',
  ]);
});
