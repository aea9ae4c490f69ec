import { z } from 'zod';
import { RUN_STATUSES } from '../../api/run-statuses';
import { linksSchema, timeSchema } from '../http';

const place = {
  step: z.string().optional().describe('The id of the step or statement'),
  line: z.number().optional().describe("The line in the flow's source"),
  actionId: z.string().optional(),
  childId: z.string().optional(),
};

const waitingSchema = z.object({
  type: z.enum(['event', 'command', 'child', 'timer', 'expiry']),
  description: z.string(),
  until: timeSchema.optional(),
  node: z.number().optional().describe("The statement's number in the flow's graph"),
  ...place,
});

export const historySchema = z.array(
  z.object({
    type: z.string().describe('Such as started, command, result, caught, trace or ended'),
    time: timeSchema,
    message: z.string(),
    eventId: z.string().optional(),
    ...place,
  }),
);

export const runSummarySchema = z.object({
  id: z.string().describe("Also the audit's correlationId, and the workflow id in Temporal"),
  flow: z.string(),
  status: z.enum(RUN_STATUSES),
  result: z.string().optional().describe('The name that `exit` gave'),
  error: z.string().optional().describe('Why it failed or was cancelled'),
  createdAt: timeSchema,
  endedAt: timeSchema.optional(),
  trigger: z.object({ eventId: z.string(), packName: z.string(), name: z.string() }).optional(),
  parent: z.string().optional().describe('The id of the run that chained it'),
  waitingFor: z.array(waitingSchema),
  links: linksSchema,
});

export const runSchema = runSummarySchema.extend({
  concurrencyKey: z.string().optional(),
  input: z.unknown().optional(),
  output: z.unknown().optional(),
  context: z.record(z.string(), z.string()),
  history: historySchema.describe(
    'The latest entries, oldest first. The link `earlierHistory` leads to more',
  ),
  children: z
    .array(runSummarySchema)
    .describe('The latest, oldest first. The link `earlierChildren` leads to more'),
});
