import { setTimeout as sleep } from 'node:timers/promises';
import { LRUCache } from 'lru-cache';
import { currentTime } from '../clock';
import type { Delivery } from '../engine/input';
import { type Changes, type DueInput, type DueStart, isDatabaseFailure } from '../store';
import { isOutage, statusOf } from '../temporal/statuses';
import type { DeliveryParts } from './delivery-parts';
import type { Reconciler } from './reconciler';
import { StartWindow } from './start-window';

const POLL_MS = 250;
/** While starts are queueing, nearly every commit asks for a pass. One pass after this long serves them all. */
const BUSY_PASS_INTERVAL_MS = 20;
const INPUTS_PER_PASS = 256;
const MOST_SIGNALS_IN_FLIGHT = 64;
const MOST_STARTS_IN_FLIGHT = 32;
const STUCK_START_MS = 5000;
const LONGEST_RETRY_MS = 5000;
const WARNING_INTERVAL_MS = 5000;
/** Most rows are gone by then, taken in by their run, and so never cost the commit that marks them. */
const MARK_AFTER_MS = 200;
/** A relay whose work hangs for this long, or failed this recently, lets the others take over. */
const STALL_MS = 3000;

/**
 * Delivers the outbox to Temporal, at least once. Neither repeats nor order matter here: a run's id is fixed, and
 * each turn takes in all of the run's rows, in order.
 */
export class Relay {
  private readonly signalling = new Set<string>();
  private readonly starting = new Set<string>();
  /** Each with the time at which it began. */
  private readonly calls = new Map<Promise<void>, number>();
  /** Rows that Temporal has, though the outbox does not say so yet. */
  private readonly unmarked = new Map<number, number>();
  private readonly window = new StartWindow();
  /** How often in a row each run's deliveries have failed. */
  private readonly failures = new LRUCache<string, number>({ max: 10_000 });
  /** By gRPC status. */
  private readonly warnedAt = new Map<string | undefined, number>();
  private passes = 0;
  private drains = 0;
  private pausedUntil = -Infinity;
  private passBegan = Infinity;
  private due = true;
  private hasBacklog = false;
  /** A flow may have starts that wait for its earlier ones to take a turn. */
  private isWindowFull = false;
  private interrupt: (() => void) | undefined;

  constructor(
    private readonly parts: DeliveryParts,
    private readonly reconciler: Reconciler,
  ) {}

  async runUntil(stopping: AbortSignal): Promise<void> {
    const unsubscribe = this.parts.service.store.onCommit((changes) => this.hear(changes));
    const poll = setInterval(() => this.poll(), POLL_MS);
    this.poll();
    stopping.addEventListener('abort', () => {
      clearInterval(poll);
      this.parts.sharding.leave();
      this.wake();
    });
    while (!stopping.aborted) {
      if (!this.due) await new Promise<void>((resolve) => (this.interrupt = resolve));
      this.due = false;
      if (performance.now() < this.pausedUntil) continue;
      this.passBegan = performance.now();
      await this.pass().catch((error: unknown) => this.pause(error));
      this.passBegan = Infinity;
      if (this.isWindowFull) await sleep(BUSY_PASS_INTERVAL_MS);
    }
    unsubscribe();
    await Promise.race([Promise.all(this.calls.keys()), sleep(LONGEST_RETRY_MS, undefined, { ref: false })]);
  }

  private hear({ outbox, drained, inputs = [] }: Changes): void {
    const isPaused = performance.now() < this.pausedUntil;
    // This process's own inputs need no query, unless older ones are waiting.
    if (inputs.length > 0 && !isPaused && !this.hasBacklog) this.signalAll(inputs);
    else if (inputs.length > 0) this.wake();
    if (drained) this.drains++;
    if (outbox || (drained && this.isWindowFull)) this.wake();
  }

  private poll(): void {
    const since = performance.now() - STALL_MS;
    const hangs = Math.min(this.passBegan, ...this.calls.values()) < since;
    this.parts.sharding.report(hangs || this.pausedUntil > since);
    this.wake();
  }

  private wake(): void {
    this.due = true;
    this.interrupt?.();
  }

  private async pass(): Promise<void> {
    const { service, namespace, sharding } = this.parts;
    const { deliveries } = service.store;
    await namespace.require();
    const owns = sharding.owner();
    const now = currentTime();
    const settled = [...this.unmarked]
      .filter(([, time]) => time <= performance.now() - MARK_AFTER_MS)
      .map(([id]) => id);
    const startsPerFlow = this.window.size * sharding.relays();
    const drains = this.drains;
    const { inputs, starts: queues } = await deliveries.due(now, {
      inputs: INPUTS_PER_PASS,
      startsPerFlow,
      staleBefore: now - STUCK_START_MS,
    });
    this.isWindowFull = queues.some(({ length }) => length === startsPerFlow);
    // A turn that committed during the query has made room.
    if (this.isWindowFull && drains !== this.drains) this.wake();
    this.hasBacklog = inputs.length === INPUTS_PER_PASS;
    this.signalAll(inputs);
    const starts = roundRobin(queues, this.passes++).filter(({ delivered }) => !delivered);
    this.startAll(starts.filter(({ runId }) => owns(runId)));

    const listed = new Set([...inputs.map(({ delivery }) => delivery.id), ...starts.map(({ id }) => id)]);
    const lingering = settled.filter((id) => listed.has(id));
    if (lingering.length > 0) await deliveries.markDelivered(lingering, now);
    for (const id of settled) this.unmarked.delete(id);
    if (lingering.length > 0 && inputs.length === INPUTS_PER_PASS) this.wake();
  }

  private signalAll(inputs: DueInput[]): void {
    const owns = this.parts.sharding.owner();
    const byRun = new Map<string, Delivery[]>();
    for (const { runId, delivery } of inputs) {
      if (owns(runId) && !this.unmarked.has(delivery.id))
        byRun.set(runId, [...(byRun.get(runId) ?? []), delivery]);
    }
    for (const [runId, all] of byRun) {
      if (this.signalling.size >= MOST_SIGNALS_IN_FLIGHT || this.signalling.has(runId)) {
        this.hasBacklog = true;
        continue;
      }
      const ids = all.map(({ id }) => id);
      this.deliver(this.signalling, runId, ids, async () => {
        await this.parts.namespace.require();
        if (await this.parts.workflows.signal(runId, all)) return true;
        // The run may be on its way to a new workflow. That only repeats its turns, so it will need this signal.
        await this.reconciler.check(runId);
        return false;
      });
    }
  }

  private startAll(starts: DueStart[]): void {
    for (const { id, runId, run } of starts) {
      if (this.unmarked.has(id) || this.starting.has(runId)) continue;
      if (this.starting.size >= MOST_STARTS_IN_FLIGHT) {
        this.hasBacklog = true;
        return;
      }
      this.deliver(this.starting, runId, [id], () => this.start(runId, run).then(() => true));
    }
  }

  private async start(runId: string, run: DueStart['run']): Promise<void> {
    const { service, workflows } = this.parts;
    const launch = await service.launchOf(runId, run);
    if (!launch) {
      await service.abortRun(runId, { status: 'failed', error: 'Its flow version is gone.' });
      return;
    }
    const began = performance.now();
    await workflows.start(launch);
    this.window.noteStart(performance.now() - began);
    // A run that has moved only repeats its turns, so none of them takes this row in.
    if (launch.resumes) await service.store.deliveries.dropStart(runId);
  }

  /** `send` tells whether Temporal now has the rows. */
  private deliver(inFlight: Set<string>, runId: string, ids: number[], send: () => Promise<boolean>): void {
    inFlight.add(runId);
    const call = send()
      .then((hasArrived) => {
        this.failures.delete(runId);
        if (hasArrived) for (const id of ids) this.unmarked.set(id, performance.now());
      })
      .catch((error: unknown) => this.retryLater(runId, ids, error))
      .catch((error: unknown) => this.pause(error))
      .finally(() => {
        inFlight.delete(runId);
        this.calls.delete(call);
        if (this.hasBacklog) this.wake();
      });
    this.calls.set(call, performance.now());
  }

  /** An outage holds everything up, in order. A fault of one run puts only that run's rows aside. */
  private async retryLater(runId: string, ids: number[], err: unknown): Promise<void> {
    if (isDatabaseFailure(err)) throw err;
    // If Temporal answers another call, it was no outage after all.
    if (isOutage(err)) await this.parts.namespace.check();
    const failures = (this.failures.get(runId) ?? 0) + 1;
    this.failures.set(runId, failures);
    if (failures > 1 || !isOutage(err))
      this.warn({ runId, err }, 'Temporal refused a delivery, which will be tried again');
    const pause = Math.min(POLL_MS * 2 ** (failures - 1), LONGEST_RETRY_MS);
    await this.parts.service.store.deliveries.postpone(ids, currentTime() + pause);
  }

  private pause(err: unknown): void {
    this.pausedUntil = performance.now() + POLL_MS;
    if (isOutage(err)) this.parts.logger.debug({ err }, 'Deliveries are held up');
    else this.warn({ err }, 'Temporal refuses all deliveries, which will be tried again');
  }

  private warn(fields: { runId?: string; err: unknown }, message: string): void {
    const status = statusOf(fields.err);
    if (performance.now() - (this.warnedAt.get(status) ?? -Infinity) < WARNING_INTERVAL_MS) return;
    this.warnedAt.set(status, performance.now());
    this.parts.logger.warn({ ...fields, status }, message);
  }
}

/** The first of each queue, then the second of each, and so on. Each round begins with another queue. */
function roundRobin<Item>(queues: Item[][], round: number): Item[] {
  const first = round % queues.length;
  const rotated = [...queues.slice(first), ...queues.slice(0, first)];
  const ranked = rotated.flatMap((queue) => queue.map((item, rank) => ({ item, rank })));
  return ranked.sort((a, b) => a.rank - b.rank).map(({ item }) => item);
}
