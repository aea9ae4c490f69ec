import { setTimeout as sleep } from 'node:timers/promises';
import { currentTime } from '../clock';
import { describeError } from '../logging';
import { createPack } from '../sdk';
import type { BuiltInPack, PackContext } from './built-in-pack';

interface Clock {
  now(): number;
  sleep(ms: number, signal: AbortSignal): Promise<void>;
}

const SYSTEM_CLOCK: Clock = { now: currentTime, sleep: (ms, signal) => sleep(ms, undefined, { signal }) };

const MINUTE = 60_000;
/** After a longer outage, the older minutes are dropped. */
const CATCH_UP_MINUTES = 60;
/** Timers do not follow the wall clock through a suspend or a correction, so it is read again this often. */
const LONGEST_SLEEP_MS = 10_000;

export function create({ connection, settings, logger }: PackContext, clock = SYSTEM_CLOCK): BuiltInPack {
  const pack = createPack({ ...connection, name: 'Ticker', events: ['Tick'] });
  const stopping = new AbortController();
  const { signal } = stopping;
  const write = timeWriter(settings.tickerTimeZone);
  const currentMinute = (): number => Math.floor(clock.now() / MINUTE) * MINUTE;

  async function tick(minute: number): Promise<void> {
    // The key is the instant, so that every copy of the pack and every restart agrees on it.
    const options = { idempotencyKey: `tick-${minute}`, createdAt: new Date(minute), signal };
    await pack.send('Tick', { time: write(minute) }, options).catch((error: unknown) => {
      signal.throwIfAborted();
      logger.warn(`Ticker: The tick of ${write(minute)} is lost: ${describeError(error)}`);
    });
  }

  /** It begins with the minute under way, so that a restart across the start of a minute skips nothing. */
  async function tickUntilStopped(): Promise<never> {
    for (let minute = currentMinute(); ; minute += MINUTE) {
      while (clock.now() < minute) {
        await clock.sleep(Math.min(minute - clock.now(), LONGEST_SLEEP_MS), signal);
        // The clock has been put back. A minute that was sent before is not stored twice, thanks to its key.
        if (minute - clock.now() > 2 * MINUTE) minute = currentMinute();
      }
      const oldest = currentMinute() - CATCH_UP_MINUTES * MINUTE;
      if (minute < oldest) {
        logger.warn(
          `Ticker: The ticks from ${write(minute)} to ${write(oldest - MINUTE)} are too late to send.`,
        );
        minute = oldest;
      }
      await tick(minute);
    }
  }

  return {
    async start() {
      await pack.start();
      tickUntilStopped().catch((err: unknown) => {
        if (!signal.aborted) logger.error({ err }, 'Ticker: It has stopped ticking');
      });
    },
    stop() {
      stopping.abort();
      return pack.stop();
    },
  };
}

/** RFC 3339, with the offset that the zone has at that instant. */
function timeWriter(timeZone: string): (instant: number) => string {
  const format = new Intl.DateTimeFormat('en', { timeZone, timeZoneName: 'longOffset' });
  return (instant) => {
    const [, sign = '+', hours = '00', minutes = '00'] =
      /GMT([+-])(\d\d):(\d\d)/.exec(format.format(instant)) ?? [];
    const offset = Number(`${sign}1`) * (Number(hours) * 60 + Number(minutes));
    const wallClock = new Date(instant + offset * MINUTE).toISOString().slice(0, 19);
    return wallClock + (offset === 0 ? 'Z' : `${sign}${hours}:${minutes}`);
  };
}
