import fc from 'fast-check';
import type { Delivery } from '../../src/engine/input';
import { playTurn } from '../../src/engine/turn';
import { readFlow } from '../../src/language';
import { eventName, generatedFlows } from './generated-flows';
import { Stage } from './stage';

/** Each entry comes with the number of turns that the slow worker takes after it. */
const logs = fc.array(
  fc.record({
    entry: fc.oneof(
      { weight: 20, arbitrary: fc.tuple(eventName, fc.nat(1)) },
      { weight: 12, arbitrary: fc.constantFrom('+5ms', '+10ms', '+30ms') },
      { weight: 14, arbitrary: fc.constantFrom('Do=Done', 'Do=Done', 'Do=Done', 'Do=FATAL', 'Do=A') },
      { weight: 3, arbitrary: fc.constant('answer') },
      { weight: 1, arbitrary: fc.constant('cancel') },
    ),
    turns: fc.constantFrom(0, 0, 0, 1, 3),
  }),
  { minLength: 15, maxLength: 40 },
);
type Log = typeof logs extends fc.Arbitrary<infer Entries> ? Entries : never;

const limits = { maxStepsWithoutWait: 200, cleanupTimeoutMs: 3_600_000 };

async function play(stage: Stage, log: Log, prompt: boolean) {
  const { simulation } = stage;
  await stage.play(`${prompt ? 'up' : 'down'}; Go {"id":0}`);
  for (const [index, { entry, turns }] of log.entries()) {
    const payload = (odd: number) => `{"id":${index + 1},"odd":${odd}}`;
    const isReply = typeof entry === 'string' && (entry.includes('=') || entry === 'answer');
    // Only what has been sent, or asked, can be answered.
    if (isReply) await simulation.settle();
    if (typeof entry !== 'string') await stage.play(`${entry[0]} ${payload(entry[1])}`);
    else if (!isReply) await stage.play(entry);
    else if (entry === 'answer') await stage.play(simulation.questions().length > 0 ? entry : '');
    else if (simulation.offered().length > 0) await stage.play(`${entry} ${payload(index % 2)}`);
    await simulation.settle(turns);
  }
  await simulation.settle();
  const { id, context, waitingFor } = stage.run;
  const { outcome } = (await stage.play('up; cancel; +10m')).run;
  // Positions and ids differ, since queueing a command takes one of each.
  const history = stage.ledger.histories
    .get(id)!
    .map(({ type, message, pass }) => `${type}: ${message}${pass ? ` (${pass})` : ''}`);
  const decided = {
    history,
    outcome,
    context,
    waitingFor: waitingFor.map(({ description, until }) => [description, until]),
  };
  return JSON.parse(JSON.stringify(decided).replace(/\(event \d+\)/g, ''));
}

function expectSoundCleanUp(stage: Stage) {
  const { traces, run, ledger } = stage;
  const marked = (word: string) =>
    traces.filter((each) => each.startsWith(`${word} `)).map((each) => each.slice(word.length + 1));
  expect(run.outcome).toBeDefined();
  // A runaway may be stopped between a block's beginning and its first trace.
  const hasRunAway = stage.history('failure').some((message) => message.includes('without waiting'));
  if (!hasRunAway) expect(marked('finally').sort()).toEqual(marked('enter').sort());
  expect(marked('undo')).toEqual([...new Set(marked('undo'))]);
  expect([ledger.waitRecords.size, stage.simulation.offered(), stage.simulation.questions()]).toEqual([
    0,
    [],
    [],
  ]);
}

test('one log gives one outcome, with every finally and undo run once, however it reaches the run and wherever that is saved', async () => {
  const kinds = new Set<string>();
  await fc.assert(
    fc.asyncProperty(generatedFlows, logs, fc.infiniteStream(fc.nat(3)), async (flow, log, dice) => {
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
      const prompt = new Stage([flow], { limits });
      const expected = await play(prompt, log, true);
      expectSoundCleanUp(prompt);
      for (const line of prompt.traces) if (/^(undo|finally) /.test(line)) kinds.add(line.split(' ')[0]);
      expect(await play(disturbed, log, false)).toEqual(expected);
      for (const line of expected.history) kinds.add(line.split(':')[0]);
    }),
    {
      seed: Number(process.env.SEED ?? 1),
      numRuns: Number(process.env.RUNS ?? 150),
      endOnFailure: !process.env.SHRINK,
    },
  );
  expect([...kinds].sort()).toEqual([
    'answer',
    'ask',
    'caught',
    'cleanup',
    'command',
    'ended',
    'expired',
    'failure',
    'finally',
    'jump',
    'result',
    'started',
    'store',
    'timeout',
    'trace',
    'undo',
  ]);
});
