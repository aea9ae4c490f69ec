import { caught, command, playCases, script, Stage, trace } from './stage';

// Every way of leaving two nested blocks, against every choice of what stands beside them.

const undoable = (name: string) => command(name, { undo: [trace(`undo ${name}`)] });
type Keys = ('onFatal' | 'finally')[];
const CHOICES: Keys[] = [[], ['onFatal'], ['finally'], ['onFatal', 'finally']];
const beside = (name: string, keys: Keys) =>
  Object.fromEntries(keys.map((key) => [key, [trace(`${key} ${name}`)]]));

interface Way {
  /** The last statements of the inner block. */
  statements: unknown[];
  cues?: string;
  kind: 'end' | 'leaves both' | 'exit' | 'failure' | 'stop';
  status?: string;
}

const WAYS: Record<string, Way> = {
  'its end': { statements: [], kind: 'end' },
  jump: { statements: [{ jump: 'out' }], kind: 'leaves both' },
  break: { statements: ['break'], kind: 'leaves both' },
  continue: { statements: ['continue'], kind: 'leaves both' },
  'a deadline': { statements: [caught('Never')], cues: '+1h', kind: 'leaves both' },
  exit: { statements: ['exit'], kind: 'exit' },
  fail: { statements: [{ fail: 'no' }], kind: 'failure' },
  'a FATAL result': { statements: [command('X')], cues: 'X=FATAL', kind: 'failure' },
  'a time-out': { statements: [command('X', {}, { timeout: '1m' })], cues: '+1m', kind: 'failure' },
  failIf: { statements: [command('X', {}, { failIf: 'true' })], cues: 'X=Done', kind: 'failure' },
  'a failed child': { statements: [{ chain: { flow: 'absent' } }], kind: 'failure' },
  'a template error': { statements: [trace("{{ datastore('absent') }}")], kind: 'failure' },
  'a failed pass': {
    statements: [{ parallel: { a: [caught('Never')], b: [{ fail: 'no' }] } }],
    kind: 'failure',
  },
  'a cancel': { statements: [caught('Never')], cues: 'cancel', kind: 'stop', status: 'cancelled' },
  'a veto': {
    statements: [{ timeout: '1s' }, { not: [caught('No')] }],
    cues: 'No; +1s',
    kind: 'stop',
    status: 'cancelled',
  },
  'a runaway': { statements: [{ while: 'true', do: [] }], kind: 'stop', status: 'failed' },
};

function flowFor({ statements }: Way, inner: Keys, outer: Keys, own: Keys) {
  const innerBlock = { do: [undoable('C'), ...statements], ...beside('inner', inner) };
  const outerBlock = { do: [undoable('B'), innerBlock, trace('after inner')], ...beside('outer', outer) };
  const loop = { for: 'once', in: '{{ [1] }}', do: [outerBlock, trace('after outer')] };
  return script(
    [undoable('A'), { do: [loop], expire: '1h' }, { state: 'out' }, trace('last')],
    beside('flow', own),
  );
}

/** What the documentation says, worked out from the inside out. */
function expected({ kind, status }: Way, ...keys: Keys[]) {
  const traces: string[] = [];
  let under: Way['kind'] = kind;
  let armed: string[] = [];
  for (const [depth, [name, undo]] of [
    ['inner', 'C'],
    ['outer', 'B'],
    ['flow', 'A'],
  ].entries()) {
    const isFlow = name === 'flow';
    if (isFlow && (under === 'end' || under === 'leaves both')) traces.push('last');
    armed.push(`undo ${undo}`);
    if (under === 'failure' || under === 'stop') [armed] = [[], traces.push(...armed)];
    const handles = under === 'failure' && keys[depth].includes('onFatal');
    if (handles) traces.push(`onFatal ${name}`);
    if (handles && !isFlow) under = 'end';
    if (keys[depth].includes('finally')) traces.push(`finally ${name}`);
    if (under === 'end' && !isFlow) traces.push(`after ${name}`);
  }
  return { traces, status: status ?? (under === 'failure' ? 'failed' : 'completed') };
}

test.each(Object.entries(WAYS))('leaving by %s', async (_name, way) => {
  for (const keys of CHOICES.flatMap((a) =>
    CHOICES.flatMap((b) => [CHOICES[0], CHOICES[3]].map((c) => [a, b, c] as const)),
  )) {
    const stage = new Stage([flowFor(way, ...keys)], { limits: { maxStepsWithoutWait: 40 } });
    await stage.play(`Go; A=Done; B=Done; C=Done; ${way.cues ?? ''}`);
    expect({ keys, traces: stage.traces, status: stage.run.status }).toEqual({
      keys,
      ...expected(way, ...keys),
    });
  }
});

describe('spelled out', () => {
  const all = ['onFatal', 'finally'] satisfies Keys;
  const cues = 'A=Done; B=Done; C=Done';
  playCases([
    {
      name: 'a failure that only the flow handles',
      do: flowFor(WAYS.fail, ['finally'], [], []).do,
      top: beside('flow', all),
      cues,
      traces: ['undo C', 'finally inner', 'undo B', 'undo A', 'onFatal flow', 'finally flow'],
      status: 'failed',
      error: /^Line 1: no$/,
    },
    {
      name: 'undos that a block passed on, by a deadline, run when the next one fails',
      do: [
        { do: [undoable('A'), caught('Never')], expire: '1m', ...beside('block', all) },
        undoable('B'),
        { fail: 'no' },
      ],
      cues: 'A=Done; +1m; B=Done',
      traces: ['finally block', 'undo B', 'undo A'],
      status: 'failed',
      error: /no/,
    },
    {
      name: 'a lost race cancels a child, which cleans up',
      do: [{ or: [{ chain: { flow: 'child' } }, caught('Won')] }, trace('won')],
      others: [{ name: 'child', do: [undoable('A'), caught('Never')], ...beside('child', all) }],
      cues: 'A=Done; Won',
      traces: ['won', 'undo A', 'finally child'],
      statuses: ['completed', 'cancelled'],
    },
  ]);
});
