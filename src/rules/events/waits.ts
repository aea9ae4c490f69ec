import type { EventInput } from '../../engine/input';
import { isAfter } from '../../engine/moment';
import type { LogEntry, WaitRecord } from '../../ledger/records';
import { waitInputOf, sendInput } from '../runs/inputs';
import { isLap } from './laps';
import { keysOf, topicOf } from './match';
import { limited, testPattern, type Fit, type Misfit } from './pattern';
import { rendering } from '../rendering/rendering';
import { RunValues, type RunValueReader } from '../rendering/variables';
import type { RuleEnvironment, TemplateSources } from '../environment';

/** Waits that are tested side by side share their reads of the store. */
const TESTED_AT_ONCE = 1000;

function canSee(record: WaitRecord, entry: LogEntry): boolean {
  return entry.awaitedBy !== record.runId && entry.onlyFor === undefined && isAfter(entry, record.from);
}

/** The one test of an event against a wait: when the event comes, when the wait looks back, and to explain it. */
export function testWait<Result>(
  sources: TemplateSources,
  values: RunValueReader,
  { pattern, match, scope }: WaitRecord,
  entry: LogEntry,
  use: (verdict: Fit | Misfit) => Result,
): Promise<Result> {
  return rendering(sources, values.variables(scope), (renderer) =>
    use(testPattern(renderer, entry, { kind: 'script', pattern, match, inherited: scope.context })),
  );
}

/** For a wait that looks back. It may change `record`, which the caller stores. */
export async function tryWait(
  env: RuleEnvironment,
  values: RunValues,
  record: WaitRecord,
  entry: LogEntry,
): Promise<EventInput | undefined> {
  if (!canSee(record, entry)) return undefined;
  const verdict = await testWait(env, values, record, entry, (given) => given);
  if (verdict.fits) return caught(env, record, entry, verdict);
  if (verdict.error !== undefined && !record.hasFailed) {
    noteFailure(env, record, entry, verdict.error, 1);
    recordFailure(env, record, entry, verdict.error);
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
  const records =
    keys.length > 0 ? (await ledger.waits.find(keys)).filter((record) => canSee(record, entry)) : [];
  // A catch that fails does so for all its runs, so the event gets one note for each catch.
  const failures = new Map<string, { record: WaitRecord; error: string; count: number }>();
  for (let start = 0; start < records.length; start += TESTED_AT_ONCE) {
    const tests = records
      .slice(start, start + TESTED_AT_ONCE)
      .map((record) =>
        testWait(env, new RunValues(ledger, record.runId), record, entry, (verdict) => ({ record, verdict })),
      );
    for (const { record, verdict } of await Promise.all(tests)) {
      if (verdict.fits) {
        await ledger.waits.put({ ...record, key: undefined });
        await sendInput(
          ledger,
          { id: record.runId, flow: record.flow },
          caught(env, record, entry, verdict),
          entry,
        );
      } else if (verdict.error !== undefined) {
        const place = `${record.line} ${record.flow}`;
        const failure = failures.get(place) ?? { record, error: verdict.error, count: 0 };
        failures.set(place, { ...failure, count: failure.count + 1 });
        if (record.hasFailed) continue;
        recordFailure(env, record, entry, verdict.error);
        await ledger.waits.put(record);
      }
    }
  }
  for (const { record, error, count } of failures.values()) noteFailure(env, record, entry, error, count);
}

function caught(env: RuleEnvironment, record: WaitRecord, entry: LogEntry, { context }: Fit): EventInput {
  const { runId, flow, wait, pattern } = record;
  env.ledger.log.note({ position: entry.position, type: 'woke', flow, runId });
  return {
    type: 'event',
    ...waitInputOf(entry, wait),
    context: pattern.context && limited(context, env.limits.maxContextBytes),
    lap: isLap(entry, flow) || undefined,
  };
}

function noteFailure(
  env: RuleEnvironment,
  record: WaitRecord,
  { position }: LogEntry,
  error: string,
  runs: number,
): void {
  const { flow, runId, line } = record;
  const message = `The catch on line ${line} could not test the event${runs > 1 ? `, in ${runs} runs` : ''}: ${error}`;
  env.ledger.log.note({ position, type: 'error', flow, runId, message });
}

/** Only a wait's first failure goes into its run's history. */
function recordFailure(
  env: RuleEnvironment,
  record: WaitRecord,
  { position }: LogEntry,
  error: string,
): void {
  const { runId, line } = record;
  const message = `The catch on line ${line} could not test the event: ${error}`;
  env.ledger.runs.record(runId, { type: 'error', time: env.now(), message, line, event: position });
  record.hasFailed = true;
}
