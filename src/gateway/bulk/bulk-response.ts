import { z } from 'zod';
import type { BulkAction } from '../../api/operating';
import type { StoredBulk } from '../../store/operating';
import { type Links, linksSchema, timeResponse, timeSchema } from '../http';
import { runFilterSchema } from '../search/run-filter';

export const ACTIONS = ['cancel', 'retry', 'rerun'] as const;

export const bulkSchema = z.object({
  id: z.string(),
  action: z.enum(ACTIONS),
  filter: runFilterSchema,
  count: z.number().describe('How many runs it was given'),
  done: z.number(),
  skipped: z.number(),
  skips: z
    .array(z.object({ runId: z.string(), reason: z.string() }))
    .describe('The first few of those skipped'),
  status: z.enum(['running', 'completed', 'stopped']),
  by: z.string().optional(),
  createdAt: timeSchema,
  endedAt: timeSchema.optional(),
  links: linksSchema,
});

function statusOf({ endedAt, done, skipped, count }: StoredBulk): BulkAction['status'] {
  if (endedAt === undefined) return 'running';
  return done + skipped < count ? 'stopped' : 'completed';
}

export function bulkResponse(bulk: StoredBulk, links: Links): BulkAction {
  const { id, action, filter, count, done, skipped, skips, by, createdAt, endedAt } = bulk;
  return {
    id: String(id),
    action,
    filter,
    count,
    done,
    skipped,
    skips,
    status: statusOf(bulk),
    by,
    createdAt: timeResponse(createdAt),
    endedAt: timeResponse(endedAt),
    links: [links.to(`/v1/bulk-actions/${id}`, 'self')],
  };
}
