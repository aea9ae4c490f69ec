import { merged, type NewContext } from '../context';
import { ask, type Work } from '../effects';
import type { Deadline, ScriptFlow, Statement } from '../flow';
import { earliest, later, type Moment } from '../moment';
import { checkedContext, RunEnd, type Run } from '../move';
import type { Binding, Scope } from '../run';
import type { Frame, ScriptState } from '../state';
import { describeStatement, Program } from './program';

const LONGEST_NAMED_CYCLE = 10;
/** A child takes far longer than a step, so a loop of them must hit its limit after far fewer. */
const STEPS_PER_CHAIN = 100;

/** A script run's variables and stack, with the operations that its statements share. */
export class Script {
  readonly program: Program;
  readonly state: ScriptState;

  constructor(readonly run: Run<ScriptFlow>) {
    this.program = Program.of(run.flow);
    const { cursor } = run.state;
    this.state = run.state.script ??= {
      frames: [],
      names: [],
      previous: cursor,
      queued: [],
      resumes: {},
      cycle: [],
    };
  }

  get scope(): Scope {
    const { flow, state } = this.run;
    const scope = { context: state.context, event: this.state.event, names: this.state.names };
    return flow.edition ? { ...scope, edition: flow.edition, clock: state.clock.time } : scope;
  }

  /** The earliest deadline that would cut the running statement short. */
  get deadline(): number | undefined {
    return earliest(this.run.state.deadline, ...this.state.frames.map((frame) => frame.expiry?.at));
  }

  addContext(added: NewContext): void {
    const { state } = this.run;
    const entries = checkedContext(this.run, added, (own) => merged(state.context, own));
    state.context = merged(state.context, entries);
  }

  bindingOf(name: string): Binding | undefined {
    return this.state.names.find((entry) => entry[0] === name)?.[1];
  }

  /** Without a binding, empties the name. */
  bind(name: string | undefined, binding?: Binding): void {
    if (name === undefined) return;
    const others = this.state.names.filter((entry) => entry[0] !== name);
    this.state.names = binding ? [...others, [name, binding]] : others;
  }

  moveCursor(to: Moment): void {
    this.run.state.cursor = later(this.run.state.cursor, to);
  }

  /** Runs one of a statement's lists next. */
  enter(frame: Frame, owner: Statement, name: string): void {
    frame.branch = { owner: owner.node, name, next: 0 };
  }

  /** Runs the list that follows a wait. For a `not` at its top, that wait is the previous statement. */
  enterAfterWait(frame: Frame, owner: Statement, name: string): void {
    this.enter(frame, owner, name);
    this.state.previous = frame.began;
  }

  *startTimer(duration: Deadline): Work<{ at: number; after: number }> {
    if (typeof duration === 'object') throw new Error('"until" is not available.');
    const after =
      typeof duration === 'number'
        ? duration
        : (yield* ask('duration', { template: duration, scope: this.scope })).milliseconds;
    return { at: this.run.state.clock.time + after, after };
  }

  /** Ends a run that has been busy for too long. `repeat` is the loop or jump that is taking it round. */
  countStep(repeat?: Statement): void {
    const { state, maxStepsWithoutWait: limit } = this.run;
    const { cycle } = this.state;
    // Only what repeats in the second half is blamed, which leaves out short loops before the runaway one.
    if (++state.busySteps <= limit / 2) cycle.length = 0;
    else if (repeat && !cycle.includes(repeat.node) && cycle.length < LONGEST_NAMED_CYCLE)
      cycle.push(repeat.node);
    if (state.busySteps <= limit) return;

    const names = cycle.map((node) => describeRepeat(this.program.at(node)));
    this.failAsRunaway(`ran ${limit} steps`, names);
  }

  /** Counts a round of a `while` or a `jump`, which unlike a `for` need never end. */
  countRound(repeat: Statement): void {
    this.countStep(repeat);
    const { state, maxStepsWithoutWait } = this.run;
    const limit = Math.ceil(maxStepsWithoutWait / STEPS_PER_CHAIN);
    if (!state.busyChains || state.busyChains.count <= limit) return;
    this.failAsRunaway(`chained more than ${limit} runs`, [
      describeRepeat(repeat),
      `chain ${state.busyChains.flow}`,
    ]);
  }

  private failAsRunaway(deed: string, names: string[]): never {
    throw new RunEnd({
      status: 'failed',
      runaway: true,
      error:
        `Flow ${this.run.flow.name} ${deed} without waiting` +
        `${names.length > 0 ? `, going round ${names.join(' → ')}` : ''}. ` +
        'End the loop, make it wait, or raise CATCHFLOW_MAX_STEPS_WITHOUT_WAIT.',
    });
  }
}

function describeRepeat(statement: Statement): string {
  return `${describeStatement(statement)} (line ${statement.line})`;
}
