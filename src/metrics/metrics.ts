import { collectDefaultMetrics, Counter, Gauge, Histogram, Registry } from 'prom-client';
import { currentTime } from '../clock';
import type { OwnChanges, Store, StoredPack } from '../store';
import { addPackGauge, loadGauges, OTHERS } from './load-gauges';

export const METRICS_TYPE = Registry.PROMETHEUS_CONTENT_TYPE;

const REQUEST_SECONDS = [0.005, 0.01, 0.025, 0.05, 0.1, 0.25, 0.5, 1, 2.5, 10];

const RUN_SECONDS = [0.1, 1, 5, 30, 60, 300, 1800, 3600, 21_600, 86_400];
const MOST_FLOWS = 100;
const LONGEST_LABEL = 160;

type PackTest = (pack: StoredPack, now: number) => boolean;

/** What this process has done, for Prometheus. Each label whose values users choose is bounded. */
export class Metrics {
  private readonly registry = new Registry();
  private readonly events = this.counter('events', 'Events and results accepted.', 'kind');
  private readonly runsStarted = this.counter('runs_started', 'Runs begun, or queued to begin.');
  private readonly runsEnded = this.counter('runs_ended', 'Runs ended.', 'status');
  private readonly templateErrors = this.counter('template_errors', 'Templates that failed to render.');
  private readonly removals = this.counter('retention_removed', 'Records that retention removed.', 'kind');
  private readonly jobFailures = this.counter('job_failures', 'Periodic jobs that failed.');
  private readonly hookRefusals = this.counter(
    'hook_refusals',
    'Deliveries that a hook refused.',
    'hook',
    'code',
  );
  private readonly flowStarts = this.counter(
    'flow_runs_started',
    'Runs begun, or queued to begin, by flow.',
    'flow',
  );
  private readonly runDurations = new Histogram({
    name: 'catchflow_run_duration_seconds',
    help: 'The time from the acceptance of a run to its end.',
    labelNames: ['flow', 'status'],
    buckets: RUN_SECONDS,
    registers: [this.registry],
  });
  private readonly flowLabels = new Set<string>();
  private readonly heldTakes = new Gauge({
    name: 'catchflow_held_takes',
    help: 'Takes that are being held open.',
    registers: [this.registry],
  });
  private readonly requests = new Histogram({
    name: 'catchflow_request_duration_seconds',
    help: 'The time to answer a request.',
    labelNames: ['method', 'route', 'status'],
    buckets: REQUEST_SECONDS,
    registers: [this.registry],
  });
  private watchesProcess = false;
  private scraping: Promise<string> | undefined;

  constructor(private readonly store: Store) {
    // A series that first appears at 1 shows no increase, so an alert would miss it.
    for (const kind of ['event', 'result']) this.events.inc({ kind }, 0);
    for (const status of ['completed', 'failed', 'cancelled']) this.runsEnded.inc({ status }, 0);
  }

  committed({ accepted, started, ended }: OwnChanges): void {
    if (accepted.event > 0) this.events.inc({ kind: 'event' }, accepted.event);
    if (accepted.result > 0) this.events.inc({ kind: 'result' }, accepted.result);
    if (started.length > 0) this.runsStarted.inc(started.length);
    for (const { flow } of started) this.flowStarts.inc({ flow: this.labelOf(flow) });
    for (const { flow, status, createdAt, endedAt = createdAt } of ended) {
      this.runsEnded.inc({ status });
      this.runDurations.observe(
        { flow: this.labelOf(flow), status },
        Math.max(0, endedAt - createdAt) / 1000,
      );
    }
  }

  /** `route` is the pattern, never the path. */
  answered(labels: { method: string; route: string; status: number }, milliseconds: number): void {
    this.requests.observe(labels, milliseconds / 1000);
  }

  holding(takes: number): void {
    this.heldTakes.set(takes);
  }

  /** The caller bounds the values of `hook`. */
  hookRefused(hook: string, code: string): void {
    this.hookRefusals.inc({ hook, code });
  }

  templateFailed(): void {
    this.templateErrors.inc();
  }

  removed(kind: string, count: number): void {
    this.removals.inc({ kind }, count);
  }

  jobFailed(): void {
    this.jobFailures.inc();
  }

  /** Scrapes that overlap share one reading of the database. Only a gateway judges packs. */
  scrape(isReady: () => boolean | Promise<boolean>, isUp?: PackTest): Promise<string> {
    return (this.scraping ??= this.read(isReady, isUp).finally(() => (this.scraping = undefined)));
  }

  private async read(isReady: () => boolean | Promise<boolean>, isUp?: PackTest): Promise<string> {
    // Watching the event loop wakes the process a hundred times a second, so it waits until somebody asks.
    if (!this.watchesProcess) collectDefaultMetrics({ register: this.registry });
    this.watchesProcess = true;
    const now = currentTime();
    const load = await this.store.load.read(now).catch(() => undefined);
    const gauges = loadGauges(load, await isReady(), now);
    if (load && isUp) {
      const packs = await this.store.packs.list().catch(() => []);
      addPackGauge(
        gauges,
        packs.map((pack) => ({ id: pack.id, up: isUp(pack, now) })),
      );
    }
    return Registry.merge([gauges, this.registry]).metrics();
  }

  /** The first flows that this process sees keep their names, and all later ones share a label. */
  private labelOf(flow: string): string {
    const label = flow.slice(0, LONGEST_LABEL);
    if (this.flowLabels.has(label)) return label;
    if (this.flowLabels.size >= MOST_FLOWS) return OTHERS;
    this.flowLabels.add(label);
    // So that its first failure shows as an increase.
    this.runDurations.zero({ flow: label, status: 'failed' });
    return label;
  }

  private counter(name: string, help: string, ...labelNames: string[]): Counter {
    return new Counter({ name: `catchflow_${name}_total`, help, labelNames, registers: [this.registry] });
  }
}
