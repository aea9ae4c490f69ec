import { randomUUID } from 'node:crypto';
import { setTimeout as sleep } from 'node:timers/promises';
import type { Logger } from '../logging';
import type { Store } from '../store';

/** Work that is done now and then. It must be safe to repeat, and to cut short. */
export interface Job {
  /** Also names its lease, so it never changes. */
  name: string;
  /** How many milliseconds after `now` it is next due. */
  pause(now: number): number;
  /** It should return soon after `stopping`, which is also aborted if the lease is lost. */
  run(stopping: AbortSignal): Promise<void>;
}

interface JobRunnerOptions {
  leases: Store['leases'];
  logger: Logger;
  onFailure?(): void;
  leaseMs?: number;
}

const LEASE_MS = 30_000;

/** Every process keeps each job's schedule, and the one that gets the job's lease runs it. */
export class JobRunner {
  private readonly holder = randomUUID();
  private readonly stopping = new AbortController();
  private readonly schedules: Promise<void>[] = [];
  private readonly leaseMs: number;

  constructor(private readonly options: JobRunnerOptions) {
    this.leaseMs = options.leaseMs ?? LEASE_MS;
  }

  add(job: Job): void {
    this.schedules.push(this.repeat(job));
  }

  async stop(): Promise<void> {
    this.stopping.abort();
    await Promise.all(this.schedules);
  }

  private async repeat(job: Job): Promise<void> {
    const { signal } = this.stopping;
    let held = false;
    while (await sleep(job.pause(Date.now()), true, { signal }).catch(() => false)) {
      try {
        held = await this.acquire(job);
        if (held) await this.runRenewing(job);
      } catch (err) {
        this.options.onFailure?.();
        this.options.logger.warn(
          { job: job.name, err },
          'A periodic job failed, and will run again when next due',
        );
      }
    }
    // The lease outlasts a run, so that the others do not repeat it. Should this fail, it lapses by itself.
    if (held) await this.options.leases.release(job.name, this.holder).catch(() => undefined);
  }

  private async runRenewing(job: Job): Promise<void> {
    const interrupt = new AbortController();
    const abort = (): void => interrupt.abort();
    const { signal } = this.stopping;
    if (signal.aborted) return;
    signal.addEventListener('abort', abort);
    const renewal = setInterval(() => {
      this.acquire(job).then((held) => held || abort(), abort);
    }, this.leaseMs / 3);
    try {
      await job.run(interrupt.signal);
    } finally {
      clearInterval(renewal);
      signal.removeEventListener('abort', abort);
    }
  }

  private acquire({ name }: Job): Promise<boolean> {
    return this.options.leases.acquire(name, this.holder, this.leaseMs);
  }
}
