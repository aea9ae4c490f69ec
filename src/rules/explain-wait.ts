import type { LogEntry, WaitRecord } from '../engine/records';
import { describeMisfit, type Reason } from './explain';
import { testPattern } from './pattern';
import { Renderer } from './renderer';
import { RunValueReader, type ValueSource } from './variables';
import type { Outside } from './world';

export interface Unwoken {
  flow: string;
  runId: string;
  /** The line of the `catch`. */
  line: number;
  reason: Reason;
}

const TOO_EARLY: Reason = {
  test: 'unknown',
  message:
    'The event fits now. Either it came before this catch began to listen, or the catch reads something that changes.',
};

/** Works out, after the fact, why an event did not wake a wait for events of its name. */
export async function explainUnwoken(
  outside: Outside,
  source: ValueSource,
  wait: WaitRecord,
  entry: LogEntry,
): Promise<Unwoken> {
  const { flow, runId, line, pattern, match, scope } = wait;
  const renderer = new Renderer(outside, new RunValueReader(source, runId).variables(scope));
  const verdict = await testPattern(renderer, entry, {
    kind: 'script',
    pattern,
    match,
    inherited: scope.context,
  });
  return { flow, runId, line, reason: verdict.fits ? TOO_EARLY : await describeMisfit({ pattern }, verdict) };
}
