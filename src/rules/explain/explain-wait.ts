import type { Reason, Unwoken } from '../../api/responses';
import type { LogEntry, WaitRecord } from '../../ledger/records';
import { describeMisfit } from './explain-trigger';
import { testPattern } from '../events/pattern';
import { rendering } from '../rendering/rendering';
import { RunValueReader, type ValueSource } from '../rendering/variables';
import type { TemplateSources } from '../environment';

const TOO_EARLY: Reason = {
  test: 'unknown',
  message:
    'The event fits now. Either it came before this catch began to listen, or the catch reads something that changes.',
};

/** Works out, after the fact, why an event did not wake a wait for events of its name. */
export async function explainUnwoken(
  sources: TemplateSources,
  source: ValueSource,
  wait: WaitRecord,
  entry: LogEntry,
): Promise<Unwoken> {
  const { flow, runId, line, pattern, match, scope } = wait;
  const reason = await rendering(sources, new RunValueReader(source, runId).variables(scope), (renderer) => {
    const verdict = testPattern(renderer, entry, {
      kind: 'script',
      pattern,
      match,
      inherited: scope.context,
    });
    return verdict.fits ? TOO_EARLY : describeMisfit({ pattern }, verdict);
  });
  return { flow, runId, line, reason };
}
