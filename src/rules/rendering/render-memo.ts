import { isDeepStrictEqual } from 'node:util';
import type { Value } from '../../template';

export type Rendered = { result: unknown } | { error: unknown };

interface SlowTemplate {
  source: string;
  variables: Map<string, Value>;
  rendered: Rendered;
  milliseconds: number;
}

/** A quicker template is not worth remembering. */
const SLOW_MS = 2;
/** How long one attempt may spend on slow templates before it steps aside. */
const LONGEST_ATTEMPT_MS = 50;

/** Thrown out of a transaction, by a rendering that is taking too long to be finished inside it. */
export class SlowRendering extends Error {
  /** Finishes it. `pause` is awaited before each template, and may give a reason to fail that template instead. */
  constructor(readonly finish: (pause: () => Promise<string | undefined>) => Promise<void>) {
    super();
  }
}

/**
 * The slow templates of one attempt at a piece of work. An attempt that has spent too long on them is rolled
 * back, its rendering is finished outside any transaction, and the next attempt is given the results.
 */
export class RenderMemo {
  /** What this attempt's slow templates took, or would have taken without the memo. */
  totalMs = 0;
  private spentMs = 0;
  private readonly used: SlowTemplate[] = [];
  private readonly unused: SlowTemplate[];

  /** `earlier` is the memo of the last attempt that stepped aside. */
  constructor(earlier?: RenderMemo) {
    this.unused = earlier ? [...earlier.used, ...earlier.unused] : [];
  }

  get isOverdue(): boolean {
    return this.spentMs > LONGEST_ATTEMPT_MS;
  }

  recall(source: string, variables: Map<string, Value>): Rendered | undefined {
    const index = this.unused.findIndex(
      (slow) =>
        slow.source === source && isDeepStrictEqual(withoutStamp(slow.variables), withoutStamp(variables)),
    );
    const [slow] = index < 0 ? [] : this.unused.splice(index, 1);
    if (!slow) return undefined;
    this.used.push(slow);
    this.totalMs += slow.milliseconds;
    return slow.rendered;
  }

  /** Counts a template that had to start over. */
  waste(milliseconds: number): void {
    if (milliseconds >= SLOW_MS) this.spentMs += milliseconds;
  }

  note(template: SlowTemplate): void {
    if (template.milliseconds < SLOW_MS) return;
    this.used.push(template);
    this.spentMs += template.milliseconds;
    this.totalMs += template.milliseconds;
  }
}

/** Each attempt to accept an event gives it a later time, so a slow trigger sees that of the first. */
function withoutStamp(variables: Map<string, Value>): Map<string, unknown> {
  const event = variables.get('Event');
  if (!(event instanceof Map)) return variables;
  const rest = [...event].filter(([key]) => key !== 'ReceivedAt' && key !== 'CreatedAt');
  return new Map<string, unknown>([...variables, ['Event', rest]]);
}
