import { collectDefaultMetrics, Counter, Gauge, Histogram, Registry } from 'prom-client';
import type { OwnChanges, Store } from '../store';
import { loadGauges } from './load-gauges';

export const METRICS_TYPE = Registry.PROMETHEUS_CONTENT_TYPE;

const REQUEST_SECONDS = [0.005, 0.01, 0.025, 0.05, 0.1, 0.25, 0.5, 1, 2.5, 10];

/** What this process has done, for Prometheus. No label's values are for users to choose, but that of a pack's queue. */
export class Metrics {
  private readonly registry = new Registry();
  private readonly events = this.counter('events', 'Events and results accepted.', 'kind');
  private readonly runsStarted = this.counter('runs_started', 'Runs begun, or queued to begin.');
  private readonly runsEnded = this.counter('runs_ended', 'Runs ended.', 'status');
  private readonly templateErrors = this.counter('template_errors', 'Templates that failed to render.');
  private readonly removals = this.counter('retention_removed', 'Records that retention removed.', 'kind');
  private readonly jobFailures = this.counter('job_failures', 'Periodic jobs that failed.');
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
    for (const { status } of ended) this.runsEnded.inc({ status });
  }

  /** `route` is the pattern, never the path. */
  answered(labels: { method: string; route: string; status: number }, milliseconds: number): void {
    this.requests.observe(labels, milliseconds / 1000);
  }

  holding(takes: number): void {
    this.heldTakes.set(takes);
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

  /** Scrapes that overlap share one reading of the database. */
  scrape(isReady: () => boolean | Promise<boolean>): Promise<string> {
    return (this.scraping ??= this.read(isReady).finally(() => (this.scraping = undefined)));
  }

  private async read(isReady: () => boolean | Promise<boolean>): Promise<string> {
    // Watching the event loop wakes the process a hundred times a second, so it waits until somebody asks.
    if (!this.watchesProcess) collectDefaultMetrics({ register: this.registry });
    this.watchesProcess = true;
    const now = Date.now();
    const load = await this.store.load.read(now).catch(() => undefined);
    return Registry.merge([loadGauges(load, await isReady(), now), this.registry]).metrics();
  }

  private counter(name: string, help: string, ...labelNames: string[]): Counter {
    return new Counter({ name: `catchflow_${name}_total`, help, labelNames, registers: [this.registry] });
  }
}
