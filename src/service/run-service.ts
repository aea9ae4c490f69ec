import type { Explanation } from '../api/responses';
import type { RunRecord } from '../ledger/records';
import type { Edition } from '../engine/flow';
import type { Outcome } from '../engine/run';
import type { Launch, TurnReply, TurnRequest } from '../engine/turn';
import { Metrics } from '../metrics';
import * as rules from '../rules';
import type { FlowUpload, Store } from '../store';
import { ControlService } from './control/control-service';
import { Masking } from './control/masking';
import { explain, tryTemplate } from './explain';
import { Intake, type KeyedEvent } from './intake';
import { Secrets } from '../secrets/secrets';
import { RunLogger } from './run-logger';
import { RetentionSweeper } from './retention-sweeper';
import { TakeService, type TakenAction, type TakeOptions } from './take-service';
import { Transactions, type ServiceOptions } from './transactions';
import { TurnService } from './turn-service';

/** Everything that moves runs on. Each method resolves once its change is committed, or throws a `Refusal`. */
export class RunService {
  readonly store: Store;
  readonly secrets: Secrets;
  readonly metrics: Metrics;
  readonly transactions: Transactions;
  readonly control: ControlService;
  private readonly intake: Intake;
  private readonly takes: TakeService;
  private readonly runLogger: RunLogger;
  private readonly turns: TurnService;

  constructor(private readonly options: ServiceOptions) {
    this.store = options.store;
    this.metrics = new Metrics(options.store);
    this.transactions = new Transactions(options, this.metrics);
    this.secrets = new Secrets(options.settings, process.env, (message) => options.logger.warn(message));
    const masking = new Masking(this.store, this.secrets);
    this.takes = new TakeService(this.transactions, masking, options, this.metrics);
    this.intake = new Intake(this.transactions, masking, options);
    this.control = new ControlService(this.store, this.transactions, (...args) => this.intake.once(...args));
    this.runLogger = new RunLogger(options.logger);
    this.turns = new TurnService(this.store, this.transactions, this.runLogger);
    this.store.onOwnCommit((changes) => {
      this.metrics.committed(changes);
      for (const run of changes.started) this.runLogger.started(run);
      for (const run of changes.ended) this.runLogger.ended(run);
    });
  }

  async acceptEvent(packId: string, event: rules.IncomingEvent, key?: string): Promise<{ id: string }> {
    const [{ id } = { id: '' }] = await this.intake.acceptEvents(packId, [{ event, key }]);
    return { id };
  }

  /** In order, and all or none. */
  acceptEvents(packId: string, events: KeyedEvent[]): Promise<{ id: string }[]> {
    return this.intake.acceptEvents(packId, events);
  }

  acceptResult(packId: string, actionId: string, event: rules.IncomingEvent): Promise<void> {
    return this.intake.acceptResult(packId, actionId, event);
  }

  take(packId: string, options: TakeOptions): Promise<TakenAction | undefined> {
    return this.takes.take(packId, options);
  }

  async putFlow(upload: FlowUpload): Promise<void> {
    await this.store.flows.put(upload, rules.waitShapesOf(upload.flow));
  }

  /** `input` is JSON text. */
  startRun(flow: string, input: string | undefined, key?: string): Promise<{ id: string }> {
    return this.intake.startRun(flow, input, key);
  }

  /** `force` cuts its clean-up short. */
  cancelRun(id: string, force = false, by?: string): Promise<void> {
    return this.transactions.run(async ({ ledger }) => {
      const run = await ledger.runs.get(id);
      if (!run) throw new rules.Refusal('unknown-run', `There is no run ${JSON.stringify(id)}.`);
      const reason = by === undefined ? 'Cancelled through the API.' : `Cancelled by ${by}.`;
      await rules.cancelRun(ledger, run, { reason, outside: true, force });
    });
  }

  explain(position: number): Promise<Explanation> {
    return explain(this.store, position, this.transactions.templateLimits);
  }

  tryTemplate(position: number, template: string, edition?: Edition): Promise<rules.Rendering> {
    return tryTemplate(this.store, position, template, this.transactions.templateLimits, edition);
  }

  takeTurn(request: TurnRequest): Promise<TurnReply> {
    return this.turns.take(request);
  }

  /** Undefined if the run no longer needs a workflow. One that `resumes` has had a workflow in another Temporal. */
  async launchOf(id: string, known?: RunRecord): Promise<(Launch & { resumes?: true }) | undefined> {
    const run = known ?? (await this.store.deliveries.getRun(id));
    const version = run && !run.outcome ? await this.transactions.catalog.version(run.versionId) : undefined;
    if (!run || !version) return undefined;
    const launch = rules.launchOf(run, version.flow);
    if (run.turns === 0) return launch;
    const checkpoint = await this.store.deliveries.getCheckpoint(id);
    return { ...launch, start: { ...launch.start, ...checkpoint }, resumes: true };
  }

  /** Ends a run whose workflow is gone, and drops what waited for it. Gives the run if it was still live. */
  abortRun(id: string, outcome: Outcome): Promise<RunRecord | undefined> {
    return this.transactions.run(async ({ ledger }) => {
      const run = await ledger.runs.get(id);
      await ledger.outbox.drain(id);
      if (!run || run.outcome) return undefined;
      await rules.abortRun(ledger, run, outcome);
      return run;
    });
  }

  /** Removes what has outlived its retention. */
  sweep(stopping: AbortSignal): Promise<void> {
    return new RetentionSweeper(this.store, this.transactions, this.options.settings, this.metrics).sweep(
      stopping,
    );
  }

  /** Lets go of the held takes. */
  close(): void {
    this.takes.close();
    this.transactions.seenPacks.close();
    this.runLogger.flush();
  }
}
