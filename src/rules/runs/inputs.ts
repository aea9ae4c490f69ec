import { shorten } from '../../engine/context';
import { FATAL, type Input } from '../../engine/input';
import type { Ledger } from '../../ledger/ledger';
import { momentOf, type Moment } from '../../engine/moment';
import type { LogEntry, RunRecord } from '../../ledger/records';
import type { Outcome } from '../../engine/run';
import { failurePayload } from '../rendering/values';

const LARGEST_SHOWN_PAYLOAD = 2048;

export function isLive(run: RunRecord | undefined): run is RunRecord {
  return run !== undefined && run.outcome === undefined;
}

/** The part that every answer to a wait has. */
export function waitInputOf(
  entry: LogEntry,
  wait: number,
): Moment & { wait: number; packName: string; name: string } {
  return { ...momentOf(entry), wait, packName: entry.pack.name, name: entry.name };
}

export function sendInput(
  ledger: Ledger,
  run: Pick<RunRecord, 'id' | 'flow'>,
  input: Input,
  { payload }: LogEntry,
): Promise<void> {
  const shown = payload !== undefined && payload.length <= LARGEST_SHOWN_PAYLOAD;
  return ledger.outbox.send(run, input, shown ? payload : undefined);
}

export interface ChildEnd {
  flow: string;
  outcome: Outcome;
  /** JSON text. */
  output?: string;
  cursor?: Moment;
  waited?: boolean;
}

/** Logs a child's end, and tells the parent. Anything but completing counts as failing. */
export async function reportChild(
  ledger: Ledger,
  parent: Pick<RunRecord, 'id' | 'flow'>,
  wait: number,
  { flow, outcome, output, cursor, waited }: ChildEnd,
): Promise<void> {
  const { status, result = '', runaway } = outcome;
  const error = status === 'completed' ? undefined : shorten(outcome.error ?? status, 2000);
  const entry = ledger.log.append({
    kind: 'child',
    pack: { id: flow, name: flow, labels: [] },
    name: error === undefined ? result : FATAL,
    payload: error === undefined ? output : failurePayload(error),
    awaitedBy: parent.id,
  });
  const neverWaited = waited ? undefined : true;
  await sendInput(
    ledger,
    parent,
    { type: 'child', ...waitInputOf(entry, wait), cursor, error, runaway, neverWaited },
    entry,
  );
}
