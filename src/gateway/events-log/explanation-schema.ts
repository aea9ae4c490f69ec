import { z } from 'zod';

const runs = z.array(z.object({ flow: z.string(), runId: z.string() }));

const reason = z.object({
  step: z.string().optional(),
  test: z.string().describe('What failed, such as event, packLabels, match, criteria, where or error'),
  message: z.string(),
  subject: z.string().optional().describe('What was compared, such as a path of `match`'),
  expected: z.string().optional(),
  actual: z.string().optional(),
  template: z.string().optional(),
  values: z
    .array(z.object({ name: z.string(), value: z.string() }))
    .optional()
    .describe("The template's variables, each with its value as JSON text"),
});

export const explanationSchema = z.object({
  started: runs,
  woke: runs,
  errors: z
    .array(
      z.object({
        flow: z.string(),
        runId: z.string().optional(),
        step: z.string().optional(),
        message: z.string(),
      }),
    )
    .describe('Templates that failed on it'),
  notStarted: z
    .array(
      z.object({
        flow: z.string(),
        reasons: z.array(reason),
        readCurrentDatastore: z
          .literal(true)
          .optional()
          .describe('The datastore may have changed since the event'),
      }),
    )
    .describe('The other flows that were live when it was accepted'),
  notWoken: z
    .array(
      z.object({
        flow: z.string(),
        runId: z.string(),
        title: z.string().optional(),
        line: z.number(),
        reason,
      }),
    )
    .describe(
      'The catches for events of its name, at which runs that began before it still wait. The nearest miss is first',
    ),
  waiting: z.number().optional().describe('How many waits were compared'),
  masked: z.array(z.string()).optional().describe('The names of the secrets that were masked in it'),
  truncated: z.literal(true).optional().describe('There is more than these lists hold'),
});
