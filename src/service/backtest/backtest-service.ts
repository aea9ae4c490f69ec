import { join } from 'node:path';
import { Worker } from 'node:worker_threads';
import type { BacktestProgress, BacktestReport } from '../../api/backtest';
import type { BacktestPlan } from '../../backtest/backtest';
import { currentTime } from '../../clock';
import { formatDuration } from '../../engine/duration';
import { Refusal } from '../../rules';
import { nameSetting, type Settings } from '../../settings';
import type { FlowUpload, Store } from '../../store';
import type { ThreadMessage } from './backtest-thread';

export interface BacktestOrder extends Pick<BacktestPlan, 'answers'> {
  drafts: Omit<FlowUpload, 'source'>[];
  /** By default, all that is kept. */
  since?: number;
  until?: number;
  save?: { runId: string; paths?: Record<string, string> };
}

const MOST_AT_ONCE = 2;
const MOST_MEGABYTES = 1024;

/** Plays backtests, each on a thread of its own, so that no template or burst in one can hold up a live flow. */
export class BacktestService {
  private running = 0;

  constructor(
    private readonly store: Store,
    private readonly settings: Settings,
  ) {}

  /** Undefined if it was stopped. */
  async run(
    order: BacktestOrder,
    stop: AbortSignal,
    onProgress?: (progress: BacktestProgress) => void,
  ): Promise<BacktestReport | undefined> {
    if (this.running >= MOST_AT_ONCE)
      throw new Refusal(
        'conflict',
        `${MOST_AT_ONCE} backtests are under way already. Try again when one has ended.`,
      );
    this.running++;
    try {
      const { plan, notes } = await this.plan(order);
      const report = stop.aborted ? undefined : await this.play(plan, stop, onProgress);
      return report && { ...report, notes: [...notes, ...report.notes] };
    } finally {
      this.running--;
    }
  }

  private async plan({
    drafts,
    answers,
    save,
    ...range
  }: BacktestOrder): Promise<{ plan: BacktestPlan; notes: string[] }> {
    const { eventRetentionMs, maxTemplateSteps, maxTemplateOutput } = this.settings;
    const { maxContextBytes, maxStepsWithoutWait, maxChainDepth, fastLaps, lapIntervalMs, maxLaps } =
      this.settings;
    const { continueAsNewAfter, cleanupTimeoutMs } = this.settings;
    const now = currentTime();
    const begins = (await this.store.control.history.begins()) ?? now;
    // Some older events are still held by runs, but only those that started something, which would mislead.
    const keptFrom = Math.max(begins, now - eventRetentionMs);
    const since = Math.max(range.since ?? keptFrom, keptFrom);
    const until = Math.max(since, Math.min(range.until ?? now, now));
    const why =
      keptFrom > begins
        ? `${nameSetting('eventRetentionMs')} is ${formatDuration(eventRetentionMs)}`
        : 'the log begins there';
    const isCut = range.since !== undefined && range.since < keptFrom;
    const notes = isCut
      ? [
          `The range reaches past the kept events, so it was played only from ${new Date(since).toISOString()}: ${why}.`,
        ]
      : [];

    const live = await this.store.flows.list();
    const plan: BacktestPlan = {
      drafts: drafts.map(({ flow }) => flow),
      live: live.map(({ flow }) => flow),
      since,
      until,
      answers,
      limits: {
        maxContextBytes,
        maxStepsWithoutWait,
        maxChainDepth,
        fastLaps,
        lapIntervalMs,
        maxLaps,
        continueAsNewAfter,
        cleanupTimeoutMs,
      },
      templateLimits: { steps: maxTemplateSteps, outputLength: maxTemplateOutput },
    };
    if (!save) return { plan, notes };
    const stored = await Promise.all(live.map(({ id }) => this.store.flows.getVersion(id)));
    const paths = new Map(Object.entries(save.paths ?? {}));
    plan.save = {
      runId: save.runId,
      sources: [...stored.filter((each) => each !== undefined), ...drafts].map(
        ({ flow: { name }, document }) => [name, { path: paths.get(name), document }],
      ),
    };
    return { plan, notes };
  }

  private async play(
    plan: BacktestPlan,
    stop: AbortSignal,
    onProgress?: (progress: BacktestProgress) => void,
  ): Promise<BacktestReport | undefined> {
    const { history } = this.store.control;
    const thread = new Worker(join(__dirname, 'backtest-thread.js'), {
      workerData: plan,
      resourceLimits: { maxOldGenerationSizeMb: MOST_MEGABYTES },
    });
    try {
      return await new Promise((resolve, reject) => {
        stop.addEventListener('abort', () => resolve(undefined), { once: true });
        thread.on('error', (error: NodeJS.ErrnoException) => {
          const tooMany = 'Too many runs are live at once for a backtest to hold. Try a shorter range.';
          reject(error.code === 'ERR_WORKER_OUT_OF_MEMORY' ? new Refusal('conflict', tooMany) : error);
        });
        thread.on('message', ({ read, progress, report, error }: ThreadMessage) => {
          if (progress) onProgress?.(progress);
          if (report) resolve(report);
          if (error !== undefined) reject(new Refusal('conflict', error));
          if (!read) return;
          const method = history[read.method].bind(history) as (...args: unknown[]) => Promise<unknown>;
          method(...read.args).then((value) => thread.postMessage({ id: read.id, value }), reject);
        });
      });
    } finally {
      await thread.terminate();
    }
  }
}
