import { z } from 'zod';
import type { Diagnostic } from '../../language';

export const diagnosticsSchema = z.array(
  z.object({
    severity: z.enum(['error', 'warning', 'hint']),
    line: z.number(),
    column: z.number(),
    path: z.string(),
    message: z.string(),
    fix: z.string().optional(),
  }),
);

export const problemSchema = z.object({
  title: z.string(),
  status: z.number(),
  code: z.string().describe('A fixed word for programs, such as unknown-pack'),
  detail: z.string().describe('The cause and the fix, for people'),
  diagnostics: diagnosticsSchema.optional(),
});

interface ProblemExtras {
  headers?: Record<string, string>;
  diagnostics?: Diagnostic[];
}

type Findable =
  | 'pack'
  | 'flow'
  | 'version'
  | 'item'
  | 'run'
  | 'event'
  | 'action'
  | 'question'
  | 'token'
  | 'bulk-action'
  | 'route';

export const RETRY_SOON: ProblemExtras = { headers: { 'retry-after': '2' } };

/** A request that gets an error answer. `code` is for programs and never changes; the message is for people. */
export class Problem extends Error {
  override readonly name = 'Problem';

  constructor(
    readonly status: number,
    readonly code: string,
    message: string,
    readonly extras: ProblemExtras = {},
  ) {
    super(message);
  }

  static invalid(message: string, diagnostics?: Diagnostic[]): Problem {
    return new Problem(400, 'invalid-request', message, { diagnostics });
  }

  static unknown(kind: Findable, name: string): Problem {
    return new Problem(
      404,
      `unknown-${kind}`,
      `There is no ${kind.replace('-', ' ')} ${JSON.stringify(name)}.`,
    );
  }
}
