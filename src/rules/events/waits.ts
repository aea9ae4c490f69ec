import type { EventInput } from '../../engine/input';
import { isAfter } from '../../engine/moment';
import type { LogEntry, WaitRecord } from '../../ledger/records';
import { waitInputOf, sendInput } from '../runs/inputs';
import { isLap } from './laps';
import { keysOf, topicOf } from './match';
import { limited, testPattern } from './pattern';
import { rendering } from '../rendering/rendering';
import { RunValues } from '../rendering/variables';
import type { RuleEnvironment } from '../environment';

/** The one test of an event against a wait, whether the event has just come or the wait looks back. */
export async function tryWait(
  env: RuleEnvironment,
  values: RunValues,
  record: WaitRecord,
  entry: LogEntry,
): Promise<EventInput | undefined> {
  const { runId, flow, wait, line, pattern, match, scope } = record;
  const { position } = entry;
  if (entry.awaitedBy === runId || !isAfter(entry, record.from)) return undefined;
  const verdict = await rendering(env, values.variables(scope), (renderer) =>
    testPattern(renderer, entry, { kind: 'script', pattern, match, inherited: scope.context }),
  );
  const { log, runs } = env.ledger;

  if (verdict.fits) {
    log.note({ position, type: 'woke', flow, runId });
    return {
      type: 'event',
      ...waitInputOf(entry, wait),
      context: pattern.context && limited(verdict.context, env.limits.maxContextBytes),
      lap: isLap(entry, flow) || undefined,
    };
  }
  if (verdict.error !== undefined) {
    const message = `The catch on line ${line} could not test the event: ${verdict.error}`;
    log.note({ position, type: 'error', flow, runId, message });
    runs.record(runId, { type: 'error', time: log.head.time, message, line, event: position });
  }
  return undefined;
}

/**
 * A wait reports one event and is then taken off the index. Its run finds later ones in the log, so however fast
 * they come, a run never has more unread signals than waits.
 */
export async function wakeWaits(env: RuleEnvironment, entry: LogEntry): Promise<void> {
  const { ledger, flows } = env;
  const keys = keysOf(entry, flows.pathsWaitedOn(topicOf(entry)));
  for (const record of keys.length > 0 ? await ledger.waits.find(keys) : []) {
    const input = await tryWait(env, new RunValues(ledger, record.runId), record, entry);
    if (!input) continue;
    await ledger.waits.put({ ...record, key: undefined });
    await sendInput(ledger, { id: record.runId, flow: record.flow }, input, entry);
  }
}
