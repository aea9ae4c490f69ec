import { once } from 'node:events';
import { steadyTheClock } from '../clock';
import { createLogger, type Logger } from '../logging';
import type { Settings } from '../settings';

/** What each part of a server is started with. */
export interface Lifetime {
  settings: Settings;
  logger: Logger;
  stopping: AbortSignal;
  /** Parts stop in the reverse of the order in which they registered. */
  onStop: (stop: () => unknown) => void;
}

/** Starts the parts, waits for `stopping`, and stops them. A failed start stops those that had started. */
export async function live(
  settings: Settings,
  stopping: AbortSignal,
  start: (lifetime: Lifetime) => Promise<void>,
): Promise<void> {
  const logger = createLogger(settings);
  steadyTheClock((message) => logger.warn(message));
  const stops: (() => unknown)[] = [];
  try {
    await start({ settings, logger, stopping, onStop: (stop) => stops.unshift(stop) });
    if (!stopping.aborted) await once(stopping, 'abort');
    logger.info('Stopping');
  } catch (error) {
    // Ctrl-C during the start breaks whichever step was under way, and that is no failure.
    if (!stopping.aborted) throw error;
  } finally {
    for (const stop of stops) {
      try {
        await stop();
      } catch (err) {
        logger.warn({ err }, 'A part did not stop cleanly');
      }
    }
  }
}
