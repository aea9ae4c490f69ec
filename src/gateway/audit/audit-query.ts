import { z } from 'zod';
import type { Entries } from '../../engine/flow';
import type { AuditFilter } from '../../store';

/** Flyte ignores what is not a number. */
function count(fallback: number): z.ZodCatch<z.ZodCoercedNumber> {
  return z.coerce.number().int().min(0).catch(fallback);
}

export const auditQuery = z.object({
  flowName: z.string().optional(),
  stepId: z.string().optional(),
  actionName: z.string().optional(),
  actionPackName: z.string().optional(),
  actionPackLabels: z.string().optional().describe('Such as `env:prod,zone:eu`'),
  start: count(0).describe('How many runs to skip'),
  limit: count(50).describe('The most runs to give'),
});

export function filterOf(query: z.output<typeof auditQuery>): AuditFilter {
  return {
    flow: query.flowName,
    stepId: query.stepId,
    name: query.actionName,
    packName: query.actionPackName,
    packLabels: labelsOf(query.actionPackLabels ?? ''),
  };
}

/** As in Flyte, a part without a colon is ignored, and the last value of a name counts. */
function labelsOf(text: string): Entries {
  const labels = new Map<string, string>();
  for (const part of text.split(',')) {
    const colon = part.indexOf(':');
    if (colon >= 0) labels.set(part.slice(0, colon).trim(), part.slice(colon + 1).trim());
  }
  return [...labels];
}
