import type { Diagnostic } from '../../language';

interface ProblemExtras {
  headers?: Record<string, string>;
  diagnostics?: Diagnostic[];
}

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

  static unknown(kind: 'pack' | 'flow' | 'item' | 'run' | 'event', name: string): Problem {
    return new Problem(404, `unknown-${kind}`, `There is no ${kind} ${JSON.stringify(name)}.`);
  }
}
