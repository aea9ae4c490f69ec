import { merged, type NewContext } from '../context';
import type { BlockLists, Entries, ScriptFlow, Statement } from '../flow';
import { earliest, later, type Moment } from '../moment';
import { checkedContext, type Run } from '../move';
import type { Binding, Scope } from '../run';
import { Program } from './program';
import {
  isShield,
  threadsWithin,
  type Branch,
  type Frame,
  type ScriptState,
  type ThreadState,
} from './state';
import { pathOf, siteOf } from './stored-names';

interface Origin {
  parent: Script;
  /** The parent's frame that the thread runs inside. */
  frame: Frame;
  state: ThreadState;
}

/** One thread of a script run: its variables and stack, with the operations that its statements share. */
export class Script {
  readonly program: Program;
  readonly path: string;
  private readonly inner = new WeakMap<ThreadState, Script>();

  /** Without an origin it is the run's own thread. */
  constructor(
    readonly run: Run<ScriptFlow>,
    readonly origin?: Origin,
  ) {
    this.program = Program.of(run.flow);
    this.path = origin ? pathOf(origin.parent.path, origin.state) : '';
  }

  get state(): ScriptState {
    const { state } = this.run;
    if (this.origin) return this.origin.state;
    return (state.script ??= {
      frames: [],
      names: [],
      previous: state.cursor,
      queued: [],
      resumes: {},
      cycle: [],
    });
  }

  get cursor(): Moment {
    return this.own.cursor;
  }

  /** The parent of a pass or branch. An undo shares nothing with the thread that runs it. */
  get passOf(): Script | undefined {
    return this.origin?.state.index === undefined ? undefined : this.origin.parent;
  }

  get scope(): Scope {
    const { flow, state } = this.run;
    const scope = { context: this.context, event: this.state.event, names: this.state.names };
    return flow.edition ? { edition: flow.edition, clock: state.clock.time, ...scope } : scope;
  }

  /** Whether the running statement is part of an `undo` or a `finally`. */
  get isCleanUp(): true | undefined {
    return this.state.frames.some(isShield) || this.origin?.parent.isCleanUp;
  }

  /** The frames that a deadline or a cancel may cut short: those inside any clean-up that is running. */
  get exposedFrames(): Frame[] {
    const { frames } = this.state;
    return frames.slice(frames.findLastIndex(isShield) + 1);
  }

  /** The earliest deadline that would cut the running statement short. */
  get deadline(): number | undefined {
    const { deadline, cancelling, cancel } = this.run.state;
    const around = this.origin ? this.origin.parent.deadline : deadline;
    return earliest(
      this.state.frames.some(isShield) ? cancelling && cancel?.cleanUpBy : around,
      ...this.exposedFrames.map((frame) => frame.expiry?.at),
    );
  }

  private get own(): { cursor: Moment; context: Entries } {
    return this.origin?.state ?? this.run.state;
  }

  private get context(): Entries {
    const { passOf } = this;
    return passOf ? merged(passOf.context, this.own.context) : this.own.context;
  }

  /** The limit is on all threads together, since all are in the run's state. */
  addContext(added: NewContext): void {
    const { own, run } = this;
    const entries = checkedContext(run, added, (entries) => {
      const threads = threadsWithin(run.state.script).slice(1) as ThreadState[];
      return [run.state, ...threads].flatMap((each) =>
        each === own ? merged(own.context, entries) : each.context,
      );
    });
    own.context = merged(own.context, entries);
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
    this.own.cursor = later(this.own.cursor, to);
  }

  /** Runs one of a statement's lists next. Without an owner it is one of the flow's. */
  enter(frame: Frame, owner: Statement | undefined, name: string): void {
    frame.branch = { owner: owner?.node, name, next: 0 };
  }

  /** Runs the list that follows a wait. For a `not` at its top, that wait is the previous statement. */
  enterAfterWait(frame: Frame, owner: Statement, name: string): void {
    this.enter(frame, owner, name);
    this.state.previous = frame.began;
  }

  statementOf({ node }: Frame): Statement | undefined {
    return node === undefined ? undefined : this.program.at(node);
  }

  /** The `do`, or the flow, that a frame stands for. */
  blockOf(frame: Frame): BlockLists | undefined {
    const statement = this.statementOf(frame);
    // A `do` that fails as it begins, on its `expire`, was never entered.
    if (statement) return statement.type === 'do' && !frame.isBeginning ? statement : undefined;
    return this.origin ? undefined : this.run.flow;
  }

  siteOf({ node }: Statement): string {
    return siteOf(node, this.path);
  }

  threadsIn(frame: Frame | undefined): Script[] {
    return frame?.threads?.map((state) => this.threadFor(frame, state)) ?? [];
  }

  /** Begins a thread inside a frame, with a copy of this one's cursor. */
  spawn(
    frame: Frame,
    branch: Branch,
    own: Pick<ThreadState, 'index' | 'context' | 'names' | 'event'>,
  ): Script {
    const { cursor } = this;
    const state: ThreadState = {
      ...own,
      frames: [{ began: cursor, branch }],
      cursor,
      previous: this.state.previous,
      queued: this.state.queued,
      resumes: {},
      cycle: [],
      actedAt: this.run.state.clock.time,
    };
    (frame.threads ??= []).push(state);
    return this.threadFor(frame, state);
  }

  private threadFor(frame: Frame, state: ThreadState): Script {
    const known = this.inner.get(state);
    if (known) return known;
    const names = [this.run.thread?.pass, describePass(this.statementOf(frame), state)];
    const thread = { state, pass: names.filter((name) => name !== undefined).join(', ') || undefined };
    const script = new Script({ ...this.run, thread }, { parent: this, frame, state });
    this.inner.set(state, script);
    return script;
  }
}

function describePass(owner: Statement | undefined, { index }: ThreadState): string | undefined {
  if (index === undefined) return undefined;
  if (owner?.type === 'for') return `${owner.variable} ${index + 1}`;
  return owner?.type === 'parallel' ? owner.branches[index]?.[0] : undefined;
}
