import type { Flow } from '../engine/flow';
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
  /** As JSON text. */
  readonly states = new Map<string, string>();
  /** The run whose turn is under way. */
  acting: RunRecord | undefined;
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
    const restore = (): RunState => (saved ? (JSON.parse(saved) as RunState) : copy(initialState(run.seed)));

    const after = restore();
    const request = { runId, turn: run.turns + 1, state: after, inbox: [] };
    this.acting = run;
    const reply = copy(await performTurn(env, run, request, options.mustYield));
    this.acting = undefined;
    if (reply.aborted) return;
    onTurn?.({ run, flow, before: restore(), after, reply });
    const state = restore();
    const alarm = playTurn(flow, state, [], reply, onMove && ((move) => onMove(flow, move))).alarm()?.at;
    if (!state.outcome) this.states.set(runId, JSON.stringify(state));
    if (reply.more) this.unfinished.add(runId);
    if (alarm !== undefined) this.timers.set(runId, alarm);
  }
}
