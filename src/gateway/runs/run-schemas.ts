import { z } from 'zod';
import { RUN_STATUSES } from '../../api/run-statuses';
import { linksSchema, timeSchema } from '../http';

const place = {
  step: z.string().optional().describe('The id of the step or statement'),
  line: z.number().optional().describe("The line in the flow's source"),
  pass: z.string().optional().describe('Which of the passes or branches that run side by side'),
  actionId: z.string().optional(),
  childId: z.string().optional(),
};

const waitingSchema = z.object({
  type: z.enum(['event', 'command', 'child', 'question', 'timer', 'expiry']),
  description: z.string(),
  problem: z
    .string()
    .optional()
    .describe('Why it cannot end as things stand, such as a pack that is missing'),
  questionId: z.string().optional(),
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

export const incompleteSchema = z
  .literal(true)
  .optional()
  .describe('Runs are still being indexed, as after an upgrade');

export const runSummarySchema = z.object({
  id: z.string().describe("Also the audit's correlationId, and the workflow id in Temporal"),
  flow: z.string(),
  title: z.string().optional(),
  status: z.enum(RUN_STATUSES),
  cleaningUp: z.literal(true).optional().describe('It has been cancelled, and its clean-up has not ended'),
  result: z.string().optional().describe('The name that `exit` gave'),
  error: z.string().optional().describe('Why it failed or was cancelled'),
  createdAt: timeSchema,
  endedAt: timeSchema.optional(),
  trigger: z.object({ eventId: z.string(), packName: z.string(), name: z.string() }).optional(),
  parent: z.string().optional().describe('The id of the run that chained it'),
  retryOf: z.string().optional().describe('The failed run that it goes on from'),
  retriedAs: z.string().optional().describe('The run that goes on from it'),
  rerunOf: z.string().optional().describe('The run that it runs again'),
  waitingFor: z.array(waitingSchema),
  links: linksSchema,
});

export const runSchema = runSummarySchema.extend({
  concurrencyKey: z.string().optional(),
  input: z.unknown().optional(),
  output: z.unknown().optional(),
  context: z.record(z.string(), z.unknown()).describe('In edition 1, every value is text'),
  notRetriable: z.string().optional().describe('Why a failed run cannot be retried'),
  catches: z
    .array(
      z.object({
        line: z.number(),
        packName: z.string(),
        name: z.string(),
        match: z.array(z.array(z.string())),
      }),
    )
    .describe('The events that it waits for. `match` has pairs of a path and the text that it must have'),
  history: historySchema.describe(
    'The latest entries, oldest first. The link `earlierHistory` leads to more',
  ),
  children: z
    .array(runSummarySchema)
    .describe('The latest, oldest first. The link `earlierChildren` leads to more'),
});
