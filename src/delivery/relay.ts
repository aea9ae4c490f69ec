import { setImmediate, setTimeout as sleep } from 'node:timers/promises';
import type { Delivery } from '../engine/input';
import { isDatabaseFailure, StoreUnavailableError } from '../store';
import { isOutage } from '../temporal/run-client';
import type { DeliveryParts } from './delivery-parts';
import type { Reconciler } from './reconciler';
import { StartWindow } from './start-window';

const POLL_MS = 250;
const INPUTS_PER_PASS = 256;
const MOST_SIGNALS_IN_FLIGHT = 64;
const MOST_STARTS_IN_FLIGHT = 32;
const STUCK_START_MS = 5000;
const RETRY_MS = 5000;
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
  private passes = 0;
  private pausedUntil = 0;
  private passBegan = Infinity;
  private due = true;
  private hasBacklog = false;
  private interrupt: (() => void) | undefined;

  constructor(
    private readonly parts: DeliveryParts,
    private readonly reconciler: Reconciler,
  ) {}

  async runUntil(stopping: AbortSignal): Promise<void> {
    const unsubscribe = this.parts.service.store.onCommit(({ outbox }) => outbox && this.wake());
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
      if (Date.now() < this.pausedUntil) continue;
      this.passBegan = Date.now();
      await this.pass().catch((error: unknown) => this.pause(error));
      this.passBegan = Infinity;
    }
    unsubscribe();
    await Promise.race([Promise.all(this.calls.keys()), sleep(RETRY_MS, undefined, { ref: false })]);
  }

  private poll(): void {
    const since = Date.now() - STALL_MS;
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
    const now = Date.now();
    const settled = [...this.unmarked].filter(([, time]) => time <= now - MARK_AFTER_MS).map(([id]) => id);
    const inputs = await deliveries.dueInputs(now, INPUTS_PER_PASS);
    this.hasBacklog = inputs.length === INPUTS_PER_PASS;
    this.signalAll(inputs.filter(({ runId }) => owns(runId)));
    // The signals leave first. SQLite answers without yielding, and would hold them up.
    if (inputs.length > 0) await setImmediate();
    const queues = await deliveries.dueStarts(
      now,
      now - STUCK_START_MS,
      this.window.size * sharding.relays(),
    );
    const starts = roundRobin(queues, this.passes++).filter(({ delivered }) => !delivered);
    this.startAll(starts.filter(({ runId }) => owns(runId)));

    const listed = new Set([...inputs.map(({ delivery }) => delivery.id), ...starts.map(({ id }) => id)]);
    const lingering = settled.filter((id) => listed.has(id));
    if (lingering.length > 0) await deliveries.markDelivered(lingering, now);
    for (const id of settled) this.unmarked.delete(id);
    if (lingering.length > 0 && inputs.length === INPUTS_PER_PASS) this.wake();
  }

  private signalAll(inputs: { runId: string; delivery: Delivery }[]): void {
    const byRun = new Map<string, Delivery[]>();
    for (const { runId, delivery } of inputs) {
      if (!this.unmarked.has(delivery.id)) byRun.set(runId, [...(byRun.get(runId) ?? []), delivery]);
    }
    for (const [runId, all] of byRun) {
      if (this.signalling.size >= MOST_SIGNALS_IN_FLIGHT || this.signalling.has(runId)) {
        this.hasBacklog = true;
        continue;
      }
      const ids = all.map(({ id }) => id);
      this.deliver(this.signalling, runId, ids, async () => {
        if (!(await this.parts.workflows.signal(runId, all))) await this.reconciler.check(runId);
      });
    }
  }

  private startAll(starts: { id: number; runId: string }[]): void {
    for (const { id, runId } of starts) {
      if (this.unmarked.has(id) || this.starting.has(runId)) continue;
      if (this.starting.size >= MOST_STARTS_IN_FLIGHT) {
        this.hasBacklog = true;
        return;
      }
      this.deliver(this.starting, runId, [id], () => this.start(runId));
    }
  }

  private async start(runId: string): Promise<void> {
    const { service, workflows } = this.parts;
    const launch = await service.launchOf(runId);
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

  private deliver(inFlight: Set<string>, runId: string, ids: number[], send: () => Promise<void>): void {
    inFlight.add(runId);
    const call = send()
      .then(() => ids.forEach((id) => this.unmarked.set(id, Date.now())))
      .catch((error: unknown) => this.retryLater(runId, ids, error))
      .catch((error: unknown) => this.pause(error))
      .finally(() => {
        inFlight.delete(runId);
        this.calls.delete(call);
        if (this.hasBacklog) this.wake();
      });
    this.calls.set(call, Date.now());
  }

  /** An outage holds everything up, in order. A fault of one run puts only that run's rows aside. */
  private async retryLater(runId: string, ids: number[], err: unknown): Promise<void> {
    if (isOutage(err) || isDatabaseFailure(err) || err instanceof StoreUnavailableError) throw err;
    this.parts.logger.warn({ runId, err }, 'Temporal refused a delivery, which will be tried again');
    await this.parts.service.store.deliveries.postpone(ids, Date.now() + RETRY_MS);
  }

  private pause(err: unknown): void {
    this.pausedUntil = Date.now() + POLL_MS;
    this.parts.logger.debug({ err }, 'Deliveries are held up');
  }
}

/** The first of each queue, then the second of each, and so on. Each round begins with another queue. */
function roundRobin<Item>(queues: Item[][], round: number): Item[] {
  const first = round % queues.length;
  const rotated = [...queues.slice(first), ...queues.slice(0, first)];
  const ranked = rotated.flatMap((queue) => queue.map((item, rank) => ({ item, rank })));
  return ranked.sort((a, b) => a.rank - b.rank).map(({ item }) => item);
}
