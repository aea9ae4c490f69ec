import { z } from 'zod';
import { timeSchema } from '../http';

export const backtestQuery = z.object({
  progress: z
    .enum(['true', 'false'])
    .optional()
    .describe(
      'With true, the answer is a JSON object on each line: `progress`, and at last `report` or `error`',
    ),
});

export const requestSchema = z.object({
  flows: z.array(z.string()).describe('The texts of the drafts'),
  since: z
    .string()
    .optional()
    .describe('A duration before now, such as 7d, or a time. By default, all that is kept'),
  until: z.string().optional().describe('Likewise. By default, now'),
  answers: z
    .record(z.string(), z.string())
    .optional()
    .describe('By Pack.Command, the result for a command that no real run has sent'),
  save: z
    .object({ runId: z.string(), paths: z.record(z.string(), z.string()).optional() })
    .optional()
    .describe(
      "Writes an example's `rootId` as a flow test. `paths` names the flows that the test is to read from files",
    ),
});

const actSchema = z.object({
  type: z.enum(['command', 'child', 'emit', 'store', 'question', 'end', 'running', 'unfollowed']),
  label: z.string(),
  detail: z.string().optional(),
  time: timeSchema,
});

const exampleSchema = z.object({
  runId: z.string(),
  isReal: z.boolean().describe('Whether the server has a run of this id'),
  rootId: z.string(),
  eventId: z.string().optional(),
  title: z.string().optional(),
  live: actSchema.optional(),
  draft: actSchema.optional(),
});

export const reportSchema = z.object({
  since: timeSchema,
  until: timeSchema,
  flows: z.array(z.string()).describe('The drafts, and the live flows that were played with them'),
  events: z.number(),
  runs: z.object({ same: z.number(), changed: z.number(), added: z.number(), removed: z.number() }),
  differences: z.array(
    z.object({
      kind: z.enum(['added', 'removed', 'course', 'input', 'outcome', 'timing']),
      flow: z.string(),
      summary: z.string(),
      runs: z.number(),
      examples: z.array(exampleSchema),
    }),
  ),
  unanswered: z
    .array(
      z.object({
        flow: z.string(),
        command: z.string(),
        runs: z.number(),
        example: z.object({ runId: z.string(), input: z.string() }),
      }),
    )
    .describe('The commands past which runs of the draft could not be followed'),
  unlikeReal: z.number().describe('The runs for which the live version does not do what really happened'),
  notes: z.array(z.string()),
  test: z.string().optional(),
});
