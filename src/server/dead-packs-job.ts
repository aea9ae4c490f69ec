import { currentTime } from '../clock';
import type { Logger } from '../logging';
import type { Settings } from '../settings';
import type { Store } from '../store';
import type { Job } from './jobs';

/** Once a day, deletes the packs that have fallen silent. Their actions stay, for a pack that registers again. */
export function deadPacksJob(store: Store, settings: Settings, logger: Logger): Job {
  const { hour, minute } = settings.deleteDeadPacksAt;
  return {
    name: 'dead-packs',
    pause(now) {
      const due = new Date(now);
      if (due.setHours(hour, minute, 0, 0) <= now) due.setDate(due.getDate() + 1);
      // Set again, since a change to summer time may have moved today's.
      return due.setHours(hour, minute, 0, 0) - now;
    },
    async run() {
      // A pack inside the server is alive, however long it has had nothing to send.
      const deleted = await store.packs.deleteSilent(
        currentTime() - settings.deadPackGraceMs,
        settings.packs,
      );
      for (const pack of deleted) logger.info({ pack }, 'A silent pack was deleted');
    },
  };
}
