import type { Flow } from '../engine/flow';
import { hasLabels } from '../engine/labels';
import { reviewAlarms } from '../ledger/admission';
import { isOpen, type QuestionRecord } from '../ledger/questions';
import type { ActionRecord, FlowVersion, LogEntry, PackIdentity, RunRecord } from '../ledger/records';
import { moveAction } from '../rules/actions';
import { ringAlarm } from '../rules/admission/alarms';
import { pauseFlow, resumeFlow } from '../rules/admission/pauses';
import type { Limits, RuleEnvironment, TemplateSources } from '../rules/environment';
import { acceptEvent, acceptResult, type IncomingEvent } from '../rules/events/accept';
import { FlowIndex, waitShapesOf } from '../rules/flow-index';
import { followUp } from '../rules/follow-up';
import { maskEvent } from '../rules/masking/mask-event';
import { SecretMatcher } from '../rules/masking/redaction';
import { answerQuestion, type QuestionAnswer } from '../rules/questions';
import { startRun } from '../rules/runs/by-hand';
import { cancelRun } from '../rules/runs/ending';
import type { Value } from '../template';
import { MemoryLedger, type LedgerOptions } from './memory-ledger';
import { Workflows, type WorkflowOptions } from './workflows';

export interface SimulationOptions
  extends LedgerOptions, WorkflowOptions, Pick<RuleEnvironment, 'nameRun' | 'templateLimits'> {
  limits: Limits;
  /** When it begins, in milliseconds since the epoch. */
  time: number;
  random: () => number;
  /** Their values, by name. They are masked in what packs send, as on a server. */
  secrets?: ReadonlyMap<string, string>;
}

/**
 * A whole server in memory, on a virtual clock: the production rules and interpreter, with only the database and
 * Temporal replaced. Nothing runs until `settle` or `advance` is called, as if the workers were down until then.
 */
export class Simulation {
  readonly ledger: MemoryLedger;
  readonly datastore: Map<string, Value>;
  readonly warnings: string[] = [];
  readonly workflows: Workflows;
  private readonly env: RuleEnvironment & { ledger: MemoryLedger };
  private readonly versions = new Map<string, FlowVersion>();
  private readonly live = new Map<string, FlowVersion>();
  private readonly matchers: SecretMatcher[];
  /** Each pack's name, with the name of a secret that it was handed. */
  private readonly handed = new Set<string>();
  private uploads: Promise<void> | undefined;

  constructor(options: SimulationOptions) {
    const ledger = new MemoryLedger(options.time, options);
    let sent = 0;
    this.ledger = ledger;
    this.datastore = ledger.items.values;
    this.matchers = Array.from(options.secrets ?? [], ([name, value]) => new SecretMatcher(name, value));
    this.env = {
      ledger,
      limits: options.limits,
      templateLimits: options.templateLimits,
      flows: new FlowIndex([], []),
      version: (id) => Promise.resolve(this.versions.get(id)),
      item: (key) => ledger.items.value(key),
      now: () => this.now,
      random: options.random,
      // Flow tests can hold a run's id, so it depends only on how many runs came before.
      newId: (of) => String(of === 'run' ? ledger.runRecords.size + 1 : ++sent),
      nameRun: options.nameRun,
      warn: (message) => this.warnings.push(message),
    };
    this.workflows = new Workflows(this.env, options);
  }

  get now(): number {
    return this.ledger.log.head.time;
  }

  /** When a run or an alarm next has something to do by itself. */
  get nextDue(): number {
    return Math.min(this.workflows.nextDue, this.ledger.admission.nextDue);
  }

  get flows(): FlowIndex {
    return this.env.flows;
  }

  get sources(): TemplateSources {
    return this.env;
  }

  upload(flow: Flow): void {
    const version = { id: String(this.versions.size), flow };
    const { now } = this;
    this.versions.set(version.id, version);
    this.live.set(flow.name, version);
    this.index();
    this.uploads = Promise.resolve(this.uploads).then(() => reviewAlarms(this.ledger.admission, flow, now));
  }

  /** Applies any rule, as a server does in one transaction. */
  async apply<Result>(work: (env: RuleEnvironment) => Promise<Result>): Promise<Result> {
    if (this.uploads) await this.finishUploads();
    const result = await work(this.env);
    await followUp(this.env);
    return result;
  }

  send(pack: PackIdentity, event: IncomingEvent): Promise<LogEntry> {
    return this.apply((env) => acceptEvent(env, pack, this.mask(pack, event)));
  }

  start(flow: string, input?: string): Promise<RunRecord> {
    return this.apply((env) => startRun(env, flow, input));
  }

  cancel(runId: string, force = false): Promise<void> {
    return this.apply(async ({ ledger }) => {
      const run = await ledger.runs.get(runId);
      if (run) await cancelRun(ledger, run, { reason: 'Cancelled through the API.', outside: true, force });
    });
  }

  async pause(flow: string): Promise<void> {
    await this.apply((env) => pauseFlow(env, flow));
    this.index();
  }

  async resume(flow: string, held: 'run' | 'drop' = 'run'): Promise<void> {
    await this.apply((env) => resumeFlow(env, flow, held));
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
    for (const { name } of action.secrets ?? []) this.handed.add(JSON.stringify([action.packName, name]));
    return moveAction(this.ledger, action, 'PENDING');
  }

  answer(pack: PackIdentity, actionId: string, result: IncomingEvent): Promise<void> {
    return this.apply((env) =>
      acceptResult(env, pack, actionId, result, (event, action) => this.mask(pack, event, action)),
    );
  }

  /** The open ones, oldest first. */
  questions(): QuestionRecord[] {
    return [...this.ledger.questions.records.values()].filter((question) => isOpen(question, this.now));
  }

  async answerQuestion(id: string, answer: QuestionAnswer): Promise<void> {
    await this.apply((env) => answerQuestion(env, id, answer));
  }

  /** Lets every run and alarm do all that it can now. False if they were still going after `mostTurns`. */
  async settle(mostTurns = 100_000): Promise<boolean> {
    if (this.uploads) await this.finishUploads();
    for (let turns = 0; turns < mostTurns;) {
      const alarms = this.ledger.admission.takeDue();
      for (const alarm of alarms) await this.apply((env) => ringAlarm(env, alarm, -Infinity));
      const due = this.workflows.takeDue();
      if (alarms.length + due.length === 0) return true;
      for (const id of due) await this.apply(() => this.workflows.turn(id));
      turns += alarms.length + due.length;
    }
    return false;
  }

  /** Moves the clock on, and settles at each deadline on the way. False as for `settle`, or after `mostStops` deadlines. */
  async advance(milliseconds: number, mostStops = 100_000): Promise<boolean> {
    const until = this.now + milliseconds;
    for (let stops = 0; stops < mostStops && (await this.settle()); stops++) {
      if (this.now >= until) {
        this.ledger.items.sweep();
        return true;
      }
      this.ledger.log.raiseClock(Math.min(until, this.nextDue));
    }
    return false;
  }

  private async finishUploads(): Promise<void> {
    await this.uploads;
    this.uploads = undefined;
  }

  private index(): void {
    const shapes = [...this.versions.values()].flatMap((each) => waitShapesOf(each.flow));
    const distinct = new Map(shapes.map((shape) => [JSON.stringify(shape), shape]));
    const pauses = [...this.ledger.admission.pauses.values()];
    this.env.flows = new FlowIndex([...this.live.values()], [...distinct.values()], pauses);
  }

  private mask(pack: PackIdentity, event: IncomingEvent, action?: ActionRecord): IncomingEvent {
    const handed = this.matchers.filter(({ name }) => this.handed.has(JSON.stringify([pack.name, name])));
    return maskEvent(event, handed, action);
  }
}
