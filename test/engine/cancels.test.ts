import { caught, command, playCases, says, Stage, trace } from './stage';

const undoable = (name: string, ...undo: unknown[]) => command(name, { undo });
const chain = (flow: string) => ({ chain: { flow } });

describe('a cancel', () => {
  const tidy = { finally: [command('Tidy', says('tidy'))] };
  const child = { name: 'child', do: [caught('Never')], finally: [command('Inner', says('inner'))] };
  playCases([
    {
      name: 'withdraws what the run waits for, and leaves it running while it cleans up',
      do: [command('A')],
      top: tidy,
      cues: 'cancel',
      status: 'running',
      commands: ['A:WITHDRAWN', 'Tidy:NEW'],
      check: ({ run }) =>
        expect(run.waitingFor.map(({ description }) => description)).toEqual([
          'result of P.Tidy',
          'limit of the clean-up',
        ]),
    },
    {
      name: 'spares a finally that is running, and takes effect after it',
      do: [undoable('A', trace('undo')), { do: [], ...tidy }, trace('skipped')],
      cues: 'A=Done; cancel; Tidy=Done',
      traces: ['tidy', 'undo'],
      status: 'cancelled',
    },
    {
      name: "is too late once the flow's own finally has begun",
      do: [],
      top: tidy,
      cues: 'cancel; Tidy=Done',
      traces: ['tidy'],
    },
    {
      name: 'during the undos of a failure skips onFatal, and mentions the failure',
      do: [{ do: [undoable('A', command('UnA')), { fail: 'no' }], onFatal: [trace('skipped')] }],
      cues: 'A=Done; cancel; UnA=Done',
      traces: [],
      status: 'cancelled',
      error: /^Cancelled.*\nAlso failed: Line 1: no$/,
    },
    {
      name: 'interrupts onFatal',
      do: [{ do: [{ fail: 'no' }], onFatal: [command('Tell')], ...tidy }],
      cues: 'cancel; Tidy=Done',
      commands: ['Tell:WITHDRAWN', 'Tidy:SUCCESS'],
      status: 'cancelled',
    },
    {
      name: 'starts the durations of the clean-up',
      do: [caught('Never')],
      top: { finally: [{ timeout: '1m' }] },
      cues: '+1h; cancel; +59s',
      status: 'running',
    },
    {
      name: "waits for the children's clean-up before the run's own",
      do: [chain('child')],
      top: tidy,
      others: [child],
      cues: 'cancel',
      statuses: ['running', 'running'],
      commands: ['Inner:NEW'],
    },
    {
      name: 'ends runs that have no clean-up of their own only after their descendants',
      do: [chain('middle')],
      others: [{ name: 'middle', do: [chain('child')] }, child],
      cues: 'cancel',
      statuses: ['running', 'running', 'running'],
    },
    {
      name: 'ends them all once the innermost has cleaned up',
      do: [chain('middle')],
      top: tidy,
      others: [{ name: 'middle', do: [chain('child')] }, child],
      cues: 'cancel; Inner=Done; Tidy=Done',
      statuses: ['cancelled', 'cancelled', 'cancelled'],
    },
    {
      name: 'lets the clean-up chain a flow',
      do: [caught('Never')],
      top: { finally: [chain('tidy')] },
      others: [{ name: 'tidy', do: [command('Tidy')] }],
      cues: 'cancel; cancel; Tidy=Done',
      statuses: ['cancelled', 'completed'],
    },
    {
      name: 'is bounded by its time-out, which ends the children of the clean-up too',
      do: [caught('Never')],
      top: { finally: [chain('child')] },
      others: [child],
      limits: { cleanupTimeoutMs: 60_000 },
      cues: 'cancel; +1m',
      statuses: ['cancelled', 'cancelled'],
      error: /cut short at CATCHFLOW_CLEANUP_TIMEOUT/,
    },
    {
      name: 'is cut short by force',
      do: [caught('Never')],
      top: tidy,
      cues: 'cancel; force',
      commands: ['Tidy:WITHDRAWN'],
      status: 'cancelled',
      error: /cut short by force/,
    },
    {
      name: 'by force begins no clean-up',
      do: [caught('Never')],
      top: tidy,
      cues: 'force',
      commands: [],
      status: 'cancelled',
    },
    {
      name: 'by restart begins the new run after the old one has cleaned up',
      do: [command('A')],
      top: { ...tidy, concurrency: { mode: 'restart' } },
      cues: 'Go; Tidy=Done',
      statuses: ['cancelled', 'running'],
      commands: ['A:WITHDRAWN', 'Tidy:SUCCESS', 'A:NEW'],
    },
    {
      name: "by the parent's deadline lets the child's clean-up send commands",
      do: [{ do: [chain('child')], expire: '1m' }, trace('on')],
      others: [child],
      cues: '+2m; Inner=Done',
      traces: ['on', 'inner'],
      statuses: ['completed', 'cancelled'],
    },
  ]);

  test("of a step flow waits for its child's clean-up", async () => {
    const steps = { name: 'steps', steps: [{ event: { packName: 'P', name: 'Go' }, ...chain('child') }] };
    const stage = await new Stage([steps, child]).play('Go; cancel');
    expect(stage.run.status).toBe('running');
    expect((await stage.play('Inner=Done')).run.status).toBe('cancelled');
  });
});
