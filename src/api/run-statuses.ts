import type { RunStatus } from '../engine/run';

export const RUN_STATUSES = [
  'queued',
  'running',
  'completed',
  'failed',
  'cancelled',
] as const satisfies RunStatus[];
