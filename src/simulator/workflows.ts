import type { Flow } from '../engine/flow';
import { Machine } from '../engine/machine';
import type { Move } from '../engine/move';
import { initialState, type RunState } from '../engine/state';
import { playTurn, type TurnReply } from '../engine/turn';
import type { RunRecord } from '../ledger/records';
import type { RuleEnvironment } from '../rules/environment';
import { performTurn } from '../rules/turns/perform-turn';
import { Agenda } from './agenda';
import type { MemoryLedger } from './memory-ledger';
import { copy } from './stored';

export interface WorkflowOptions {
  /** Whether a turn should stop here. */
  mustYield?: () => boolean;
  /** Sees each move that a run makes. */
  onMove?: (flow: Flow, move: Omit<Move, 'work'>) => void;
  /** Sees each turn: the state before it, and the state as the turn itself left it. */
  onTurn?: (turn: {
    run: RunRecord;
    flow: Flow;
    before: RunState;
    after: RunState;
    reply: TurnReply;
  }) => void;
}

/** What Temporal does for a server: it keeps each run's state and timer, and has the run take its turns. */
export class Workflows {
  /** The run whose turn is under way. */
  acting: RunRecord | undefined;
  private readonly states = new Map<string, RunState>();
  /** The runs whose last turn stopped early. */
  private readonly unfinished = new Set<string>();
  private readonly timers = new Agenda();

  constructor(
    private readonly env: RuleEnvironment & { ledger: MemoryLedger },
    private readonly options: WorkflowOptions,
  ) {}

  get nextDue(): number {
    return Math.min(this.timers.next, this.env.ledger.starts.next);
  }

  /** The runs that have something to do now, oldest first. Each must then take a turn. */
  takeDue(): string[] {
    const { ledger } = this.env;
    const now = this.env.now();
    const due = new Set([...this.unfinished, ...ledger.starts.take(now), ...this.timers.take(now)]);
    this.unfinished.clear();
    for (const id of ledger.inputs.keys()) if (this.states.has(id)) due.add(id);
    return ledger.oldestFirst(due);
  }

  drop(runId: string): void {
    this.states.delete(runId);
    this.timers.delete(runId);
  }

  /** What a workflow and its activity do between them. */
  async turn(runId: string): Promise<void> {
    const { env, options } = this;
    const { onMove, onTurn } = options;
    const run = await env.ledger.runs.get(runId);
    const flow = run && (await env.version(run.versionId))?.flow;
    const saved = this.states.get(runId);
    this.drop(runId);
    if (!run || !flow || run.outcome) return;
    const state = saved ?? copy(initialState(run.seed));
    const before = (onMove ?? onTurn) && copy(state);

    this.acting = run;
    const reply = await performTurn(
      env,
      run,
      { runId, turn: run.turns + 1, state, inbox: [] },
      options.mustYield,
    );
    this.acting = undefined;
    if (reply.aborted) return;
    // A workflow makes the turn's moves again, from its reply. That comes to the same state, so it is done only to be seen.
    if (before) {
      onTurn?.({ run, flow, before: copy(before), after: state, reply: copy(reply) });
      if (onMove) playTurn(flow, before, [], copy(reply), (move) => onMove(flow, move));
    }
    const alarm = new Machine(flow, state, reply.conditions).alarm()?.at;
    // Where it is watched, the state also goes through JSON, as it does whenever a workflow continues as new.
    if (!state.outcome)
      this.states.set(runId, before ? (JSON.parse(JSON.stringify(state)) as RunState) : state);
    if (reply.more) this.unfinished.add(runId);
    if (alarm !== undefined) this.timers.set(runId, alarm);
  }
}
