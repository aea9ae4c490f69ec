import { z } from 'zod';
import { PERIOD_NAMES } from '../../store/operating';
import { pauseSchema } from '../flows/flow-states';
import { timeSchema } from '../http';
import { packSummarySchema } from '../packs/pack-responses';
import { questionSchema } from '../questions/question-response';
import { queueSchema, takenActionSchema } from '../queues/action-responses';
import { incompleteSchema } from '../runs/run-schemas';

const total = {
  completed: z.number(),
  failed: z.number(),
  cancelled: z.number(),
  meanSeconds: z.number().optional().describe('Of the completed and failed runs'),
  maxSeconds: z.number().optional(),
};

const group = {
  flow: z.string(),
  count: z.number(),
  lastAt: timeSchema,
  message: z.string().describe('That of the latest'),
};

export const overviewSchema = z.object({
  period: z.enum(PERIOD_NAMES),
  since: timeSchema,
  bucketSeconds: z.number(),
  series: z
    .array(z.object({ time: timeSchema, ...total }))
    .describe('The runs that ended in each bucket, oldest first'),
  flows: z.array(z.object({ name: z.string(), ...total })),
  failures: z.array(
    z.object({
      id: z
        .string()
        .optional()
        .describe("For the filter `cause`. Absent on the group of a flow's rarer causes"),
      ...group,
      retried: z.number(),
      runId: z.string(),
    }),
  ),
  droppedTriggers: z.array(z.object({ type: z.enum(['skipped', 'error']), ...group, eventId: z.string() })),
  questions: z.array(questionSchema),
  stuckCommands: z.array(takenActionSchema).describe('Taken, and not answered for five minutes'),
  stuckQueues: z.array(queueSchema).describe('Not taken for a minute'),
  packsDown: z.array(packSummarySchema),
  pausedFlows: z.array(pauseSchema.extend({ name: z.string() })),
  incomplete: incompleteSchema,
});
