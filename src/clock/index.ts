import { uptime } from 'node:os';

/** Readings that differ by more than this are a step of the clock, and not its drift or its gradual correction. */
const CLOCK_STEP_MS = 5000;
/** A step is believed once it has lasted this long. */
const PROBATION_MS = 60_000;
const EARLIEST_PLAUSIBLE = Date.UTC(2026, 0);

/** How long the machine has been up. Unlike the first of these, the second goes on while it is suspended. */
export interface Stopwatches {
  running(): number;
  sinceBoot(): number;
}

const SYSTEM: Stopwatches = { running: () => performance.now(), sinceBoot: () => uptime() * 1000 };

/**
 * The wall clock, without its brief steps. While a step is on probation, time goes on from the last good reading. A
 * clock that is wrong for a moment would otherwise expire every deadline, and have retention delete everything.
 */
export class SteadyClock {
  /** What to add to the wall clock to get the time that all processes go by. */
  private correction = 0;
  private isFollowing = false;
  private good: { time: number; running: number };
  private suspended: number;
  private steppedAt: number | undefined;

  constructor(
    private readonly warn: (message: string) => void,
    private readonly stopwatches = SYSTEM,
  ) {
    this.good = { time: Date.now(), running: stopwatches.running() };
    this.suspended = stopwatches.sinceBoot() - this.good.running;
  }

  now(): number {
    const time = Date.now() + this.correction;
    const running = this.stopwatches.running();
    const expected = (): number => this.good.time + Math.round(running - this.good.running);
    if (Math.abs(time - expected()) > CLOCK_STEP_MS) this.allowForSuspension(running);
    const step = time - expected();
    if (Math.abs(step) > CLOCK_STEP_MS) {
      const stepped = describeStep(step);
      if (this.steppedAt === undefined) {
        this.warn(`The clock has stepped ${stepped}. Catchflow follows it only if that lasts for a minute`);
      }
      if (running - (this.steppedAt ??= running) < PROBATION_MS) return expected();
      this.warn(`The clock has stayed ${stepped}, so Catchflow now follows it`);
    }
    this.steppedAt = undefined;
    this.good = { time, running };
    return time;
  }

  /** Goes by a clock that is so far ahead of this machine's. The first reading is believed at once. */
  follow(ahead: number): void {
    const step = this.correction - ahead;
    this.correction = Math.abs(ahead) > CLOCK_STEP_MS / 2 ? ahead : 0;
    if (this.isFollowing) {
      // The correction hides this machine's step from `now`, which may not have seen it yet.
      if (Math.abs(step) > CLOCK_STEP_MS && this.steppedAt === undefined)
        this.warn(
          `The clock has stepped ${describeStep(step)}, against the database's, which Catchflow goes by`,
        );
      return;
    }
    this.isFollowing = true;
    this.good = { time: Date.now() + this.correction, running: this.stopwatches.running() };
    if (this.correction !== 0) {
      this.warn(
        `This machine's clock is ${Math.round(Math.abs(ahead) / 1000)} s off the database's, which Catchflow goes by`,
      );
    }
  }

  private allowForSuspension(running: number): void {
    const suspended = this.stopwatches.sinceBoot() - running;
    if (suspended - this.suspended <= CLOCK_STEP_MS) return;
    this.good.time += Math.round(suspended - this.suspended);
    this.suspended = suspended;
  }
}

function describeStep(step: number): string {
  return `${Math.round(Math.abs(step) / 1000)} s ${step > 0 ? 'ahead' : 'back'}`;
}

let steady: SteadyClock | undefined;

/** The time, in milliseconds since the epoch. Whatever is stored, or compared with a stored time, comes from here. */
export function currentTime(): number {
  return steady?.now() ?? Date.now();
}

/** From now on, `currentTime` ignores brief steps. A server calls this once, as it starts. */
export function steadyTheClock(warn: (message: string) => void): void {
  steady ??= new SteadyClock(warn);
}

/** Processes that share a database go by its clock, or they would set the log's time back and forth. */
export function followSharedClock(ahead: number): void {
  steady?.follow(ahead);
}

/**
 * Whether this time is too far ahead to be true. Only a steadied clock is trusted to say so, and not one that shows a
 * date before this was written, as a machine without a battery does at first.
 */
export function isInTheFuture(time: number): boolean {
  const now = steady?.now() ?? 0;
  return now > EARLIEST_PLAUSIBLE && time - now > 2 * CLOCK_STEP_MS;
}
