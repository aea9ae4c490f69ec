import { z } from 'zod';
import { RUN_STATUSES } from '../../api/run-statuses';
import { queryTime } from '../http';

/** Shared by the list of runs and by bulk actions. */
export const runFilterSchema = z.object({
  flow: z.string().optional().describe('Only runs of the flow with this name'),
  status: z.enum(RUN_STATUSES, `it must be one of ${RUN_STATUSES.join(', ')}`).optional(),
  parent: z.string().optional().describe('Only the children of the run with this id'),
  q: z
    .string()
    .optional()
    .describe(
      'Words of the title; or a context value, a top-level input, the concurrency key, the id or its short form',
    ),
  cause: z.string().optional().describe('The id of a group of failures in the overview'),
  from: queryTime.describe('At or after this time'),
  to: queryTime.describe('Before this time'),
  order: z
    .enum(['created', 'ended'], 'it must be created or ended')
    .optional()
    .describe('The time that the list is sorted by, and that `from` and `to` are about'),
});
