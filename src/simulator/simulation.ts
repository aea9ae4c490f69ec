import type { Flow } from '../engine/flow';
import { hasLabels } from '../engine/labels';
import type { Move } from '../engine/move';
import type { ActionRecord, FlowVersion, LogEntry, PackIdentity, RunRecord } from '../ledger/records';
import { initialState, type RunState } from '../engine/state';
import { playTurn, type TurnReply } from '../engine/turn';
import type { Value } from '../template';
import { acceptEvent, acceptResult, type IncomingEvent } from '../rules/events/accept';
import { moveAction } from '../rules/actions';
import { cancelRun } from '../rules/runs/ending';
import { FlowIndex, waitShapesOf } from '../rules/flow-index';
import { startRun } from '../rules/runs/starting';
import { performTurn } from '../rules/turns/perform-turn';
import type { Limits, TemplateSources, RuleEnvironment } from '../rules/environment';
import { MemoryLedger } from './memory-ledger';

export interface SimulationOptions {
  limits: Limits;
  /** When it begins, in milliseconds since the epoch. */
  time: number;
  random: () => number;
  /** How many entries a wait reads at a time. */
  pageSize?: number;
  /** Whether a turn should stop here. */
  mustYield?: () => boolean;
  /** Asked for each item that `datastore` lacks. */
  loadItem?: (key: string) => Promise<Value | undefined>;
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

/**
 * A whole server in memory, on a virtual clock: the production rules and interpreter, with only the database and
 * Temporal replaced. Nothing runs until `settle` or `advance` is called, as if the workers were down until then.
 */
export class Simulation {
  readonly ledger: MemoryLedger;
  readonly datastore = new Map<string, Value>();
  readonly warnings: string[] = [];
  private readonly env: RuleEnvironment;
  private readonly versions = new Map<string, FlowVersion>();
  private readonly live = new Map<string, FlowVersion>();
  private readonly states = new Map<string, RunState>();
  /** The runs whose last turn stopped early. */
  private readonly unfinished = new Set<string>();
  private readonly alarms = new Map<string, number>();
  /** No alarm is earlier, so until then they need no look. */
  private nextAlarm = Infinity;

  constructor(private readonly options: SimulationOptions) {
    this.ledger = new MemoryLedger(options.time, options.pageSize);
    this.env = {
      ledger: this.ledger,
      limits: options.limits,
      flows: new FlowIndex([], []),
      version: (id) => Promise.resolve(this.versions.get(id)),
      item: (key) => (this.datastore.has(key) ? this.datastore.get(key) : options.loadItem?.(key)),
      now: () => this.now,
      random: options.random,
      // Flow tests can hold a run's id, so it depends only on how many runs came before.
      newId: (of) => String(this.ledger[of === 'run' ? 'runRecords' : 'actionRecords'].size + 1),
      warn: (message) => this.warnings.push(message),
    };
  }

  get now(): number {
    return this.ledger.log.head.time;
  }

  get sources(): TemplateSources {
    return this.env;
  }

  upload(flow: Flow): void {
    const version = { id: String(this.versions.size), flow };
    this.versions.set(version.id, version);
    this.live.set(flow.name, version);
    const shapes = [...this.versions.values()].flatMap((each) => waitShapesOf(each.flow));
    const distinct = new Map(shapes.map((shape) => [JSON.stringify(shape), shape]));
    this.env.flows = new FlowIndex([...this.live.values()], [...distinct.values()]);
  }

  send(pack: PackIdentity, event: IncomingEvent): Promise<LogEntry> {
    return acceptEvent(this.env, pack, event);
  }

  start(flow: string, input?: string): Promise<RunRecord> {
    return startRun(this.env, flow, input);
  }

  async cancel(runId: string): Promise<void> {
    const run = await this.ledger.runs.get(runId);
    if (run) await cancelRun(this.ledger, run, { reason: 'Cancelled through the API.', outside: true });
  }

  /** The actions that a pack could take now, oldest first. Without a pack, those of all packs. */
  offered(pack?: PackIdentity): ActionRecord[] {
    return [...this.ledger.newActions.values()]
      .filter((action) => (action.deadline ?? Infinity) > this.now)
      .filter(
        (action) => !pack || (action.packName === pack.name && hasLabels(pack.labels, action.packLabels)),
      )
      .sort((a, b) => a.cause.time - b.cause.time || a.cause.position - b.cause.position);
  }

  take(action: ActionRecord): Promise<void> {
    return moveAction(this.ledger, action, 'PENDING');
  }

  answer(pack: PackIdentity, actionId: string, result: IncomingEvent): Promise<void> {
    return acceptResult(this.env, pack, actionId, result);
  }

  /** Lets every run do all that it can now. False if they were still going after `mostTurns`. */
  async settle(mostTurns = 100_000): Promise<boolean> {
    for (let turns = 0; turns < mostTurns;) {
      const due = this.dueRuns();
      if (due.length === 0) return true;
      for (const id of due) await this.turn(id);
      turns += due.length;
    }
    return false;
  }

  /** Moves the clock on, and settles at each deadline on the way. False as for `settle`, or after `mostStops` deadlines. */
  async advance(milliseconds: number, mostStops = 100_000): Promise<boolean> {
    const until = this.now + milliseconds;
    for (let stops = 0; stops < mostStops && (await this.settle()); stops++) {
      if (this.now >= until) return true;
      let next = Math.min(until, this.nextAlarm);
      for (const time of this.ledger.starts.values()) next = Math.min(next, time);
      this.ledger.log.raiseClock(next);
    }
    return false;
  }

  private dueRuns(): string[] {
    const { ledger, now } = this;
    const due = new Set(this.unfinished);
    this.unfinished.clear();
    for (const [id, time] of ledger.starts) if (time <= now) due.add(id);
    for (const id of ledger.inputs.keys()) if (this.states.has(id)) due.add(id);
    if (this.nextAlarm <= now) {
      this.nextAlarm = Infinity;
      this.alarms.forEach((time, id) => {
        if (time <= now) due.add(id);
        else this.nextAlarm = Math.min(this.nextAlarm, time);
      });
    }
    return ledger.oldestFirst(due);
  }

  /** What a workflow and its activity do between them. */
  private async turn(runId: string): Promise<void> {
    this.alarms.delete(runId);
    const run = await this.ledger.runs.get(runId);
    const flow = run && this.versions.get(run.versionId)?.flow;
    if (!run || !flow || run.outcome) {
      this.states.delete(runId);
      return;
    }
    const saved = JSON.stringify(this.states.get(runId) ?? initialState(run.seed));
    const restore = (): RunState => JSON.parse(saved) as RunState;

    const after = restore();
    const request = { runId, turn: run.turns + 1, state: after, inbox: [] };
    const reply = JSON.parse(
      JSON.stringify(await performTurn(this.env, run, request, this.options.mustYield)),
    ) as TurnReply;
    if (reply.aborted) return;
    this.options.onTurn?.({ run, flow, before: restore(), after, reply });
    const state = restore();
    const alarm = playTurn(flow, state, [], reply, (move) => this.options.onMove?.(flow, move)).alarm()?.at;
    if (state.outcome) this.states.delete(runId);
    else this.states.set(runId, state);
    if (reply.more) this.unfinished.add(runId);
    if (alarm === undefined) return;
    this.alarms.set(runId, alarm);
    this.nextAlarm = Math.min(this.nextAlarm, alarm);
  }
}
