import { uptime } from 'node:os';

/** Readings that differ by more than this are a step of the clock, and not its drift or its gradual correction. */
export const CLOCK_STEP_MS = 5000;
/** A step is believed once it has lasted this long. */
const PROBATION_MS = 60_000;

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
  correction = 0;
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
      const stepped = `${Math.round(Math.abs(step) / 1000)} s ${step > 0 ? 'ahead' : 'back'}`;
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

  /** Believes the present reading, whatever came before it. */
  trust(): void {
    this.good = { time: Date.now() + this.correction, running: this.stopwatches.running() };
  }

  private allowForSuspension(running: number): void {
    const suspended = this.stopwatches.sinceBoot() - running;
    if (suspended - this.suspended <= CLOCK_STEP_MS) return;
    this.good.time += Math.round(suspended - this.suspended);
    this.suspended = suspended;
  }
}

let steady: SteadyClock | undefined;

/** The time, in milliseconds since the epoch. Whatever is stored, or compared with a stored time, comes from here. */
export function currentTime(): number {
  return steady?.now() ?? Date.now();
}

/** From now on, `currentTime` ignores brief steps. A server calls this once, as it starts. */
export function steadyTheClock(warn: (message: string) => void): SteadyClock {
  return (steady ??= new SteadyClock(warn));
}
