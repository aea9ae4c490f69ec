import type { RunService } from '../service';
import type { Settings } from '../settings';
import type { Job } from './jobs';

const LONGEST_PAUSE_MS = 60_000;
const SHORTEST_PAUSE_MS = 250;

/** Nothing outstays its time by much more than a quarter. */
export function retentionJob(service: RunService, { retentionMs, eventRetentionMs }: Settings): Job {
  const pause = Math.min(retentionMs / 4, eventRetentionMs / 4, LONGEST_PAUSE_MS);
  return {
    name: 'retention',
    pause: () => Math.max(pause, SHORTEST_PAUSE_MS),
    run: (stopping) => service.sweep(stopping),
  };
}
