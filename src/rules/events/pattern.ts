import { merged, sizeOf, TOO_LARGE, type NewContext } from '../../engine/context';
import type { Entries, EventPattern, Flow } from '../../engine/flow';
import { hasLabels } from '../../engine/labels';
import type { LogEntry } from '../../ledger/records';
import { keystrokeOf, spellKeystroke, textAt } from './match';
import { RenderError } from '../rendering/render-error';
import type { Renderer } from '../rendering/renderer';

type PatternTest = 'match' | 'keystroke' | 'context' | 'packLabels' | 'where';

/** The first test that an event failed. */
export interface Misfit {
  fits: false;
  test: PatternTest;
  /** The payload path or label that was compared. */
  subject?: string;
  expected?: string;
  /** Absent if the event has no such thing. */
  actual?: string;
  /** The test could not be made. */
  error?: string;
  /** The variables that the test saw. */
  renderer: Renderer;
}

export interface Fit {
  fits: true;
  /** The pattern's own entries. */
  context: Entries;
  /** With the event, and the merged context. */
  renderer: Renderer;
}

interface Candidate {
  kind: Flow['kind'];
  pattern: EventPattern;
  /** `pattern.match` as it was rendered when the wait began. A trigger's is rendered here. */
  match?: Entries;
  inherited?: Entries;
}

/** Tests an event that has the pattern's pack and name, in Flyte's order: context, then labels, then criteria. */
export function testPattern(base: Renderer, entry: LogEntry, candidate: Candidate): Fit | Misfit {
  const { kind, pattern, inherited = [] } = candidate;
  let renderer = base.withEvent(entry);
  let test: PatternTest = 'match';
  const misfit = (details: Partial<Misfit>): Misfit => ({ fits: false, test, renderer, ...details });
  try {
    for (const [subject, expected] of candidate.match ?? renderer.match(pattern.match)) {
      const actual = textAt(entry, subject);
      if (actual !== expected) return misfit({ subject, expected, actual });
    }

    test = 'keystroke';
    if (pattern.keystroke) {
      const pressed = keystrokeOf(entry);
      const [expected, actual] = [spellKeystroke(pattern.keystroke), pressed && spellKeystroke(pressed)];
      if (actual !== expected || pressed?.key !== pattern.keystroke.key) return misfit({ expected, actual });
    }

    test = 'context';
    const context = pattern.context ? renderer.context(pattern.context) : [];
    if (context.length > 0) renderer = renderer.withContext(merged(inherited, context));

    test = 'packLabels';
    const { labels } = entry.pack;
    for (const [subject, expected] of pattern.packLabels ? renderer.entries(pattern.packLabels) : []) {
      if (hasLabels(labels, [[subject, expected]])) continue;
      return misfit({ subject, expected, actual: labels.find(([name]) => name === subject)?.[1] });
    }

    test = 'where';
    if (pattern.where !== undefined && !renderer.condition(pattern.where, kind)) return misfit({});
    return { fits: true, context, renderer };
  } catch (error) {
    if (!(error instanceof RenderError)) throw error;
    return misfit({ error: error.message });
  }
}

/** Context on its way to a run. */
export function limited(context: Entries, maxContextBytes: number): NewContext {
  return context.length > 0 && sizeOf(context) > maxContextBytes ? TOO_LARGE : context;
}
