import type { RunRecord } from '../ledger/records';
import type { Logger } from '../logging';

const WINDOW_MS = 5000;
/** Failures have an allowance of their own, so that routine lines never crowd them out. */
const LINES_PER_WINDOW = 20;

/** Logs runs as they start and end. In a burst it sums them up, unless the level is debug. */
export class RunLogger {
  private lines = { info: 0, warn: 0, error: 0 };
  private unlogged: Record<string, number> = {};
  private window: NodeJS.Timeout | undefined;

  constructor(private readonly logger: Logger) {}

  started({ id, flow, seed, ancestors, status }: RunRecord): void {
    if (!this.admits('info', 'started')) return;
    const fields = {
      runId: id,
      flow,
      eventId: seed.trigger?.position.toString(),
      parentId: ancestors?.at(-1)?.id,
    };
    this.logger.info(fields, status === 'queued' ? 'Run queued' : 'Run started');
  }

  ended({ id, flow, status, outcome, createdAt, endedAt = createdAt }: RunRecord): void {
    const level = status === 'failed' ? 'warn' : 'info';
    if (!this.admits(level, status)) return;
    this.logger[level](
      { runId: id, flow, durationMs: endedAt - createdAt, error: outcome?.error },
      `Run ${status}`,
    );
  }

  heldUp({ id, flow }: RunRecord, err: unknown): void {
    if (!this.admits('error', 'heldUp')) return;
    this.logger.error(
      { runId: id, flow, err },
      'Run held up by a fault in Catchflow. It is tried again until an upgrade mends that, or it is cancelled',
    );
  }

  /** Writes the sum, and begins a new allowance. */
  flush(): void {
    clearTimeout(this.window);
    const { unlogged } = this;
    if (Object.keys(unlogged).length > 0) {
      this.logger[unlogged.heldUp ? 'error' : unlogged.failed ? 'warn' : 'info'](
        unlogged,
        'More runs than are logged one by one',
      );
    }
    this.window = undefined;
    this.lines = { info: 0, warn: 0, error: 0 };
    this.unlogged = {};
  }

  private admits(level: 'info' | 'warn' | 'error', what: string): boolean {
    if (!this.logger.isLevelEnabled(level)) return false;
    if (this.logger.isLevelEnabled('debug')) return true;
    this.window ??= setTimeout(() => this.flush(), WINDOW_MS).unref();
    if (++this.lines[level] <= LINES_PER_WINDOW) return true;
    this.unlogged[what] = (this.unlogged[what] ?? 0) + 1;
    return false;
  }
}
