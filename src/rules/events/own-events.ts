import { shorten } from '../../engine/context';
import type { LogEntry, PackIdentity, RunRecord } from '../../ledger/records';
import type { RuleEnvironment } from '../environment';
import { putOff, type FollowUp } from '../put-off';
import { lineageAfter } from './laps';

// The events that Catchflow logs by itself, in the names of two packs that need no registering.

export const FLOWS: PackIdentity = { id: 'Flows', name: 'Flows', labels: [] };
export const CATCHFLOW: PackIdentity = { id: 'Catchflow', name: 'Catchflow', labels: [] };

const END_EVENTS = { completed: 'RunCompleted', failed: 'RunFailed', cancelled: 'RunCancelled' };
const TRIGGER_FAILED = 'TriggerFailed';

/** Logs the event of an `emit`. Triggers and waits hear of it when the turn has ended. */
export function emitEvent(
  { ledger }: RuleEnvironment,
  { id, lineage }: RunRecord,
  { name, payload }: { name: string; payload?: string },
): Promise<LogEntry> {
  const entry = ledger.log.append({ kind: 'event', pack: FLOWS, name, payload, lineage, emittedBy: id });
  putOff(ledger, { type: 'emitted', entry });
  return Promise.resolve(entry);
}

export function logRunEnd(
  env: RuleEnvironment,
  { id, flow, outcome, lineage }: RunRecord,
): LogEntry | undefined {
  if (!outcome) return undefined;
  const { status, result = null, error = null } = outcome;
  return logIfNamed(env, END_EVENTS[status], { flow, runId: id, result, error }, { lineage, endOf: flow });
}

export function logTriggerFailure(
  env: RuleEnvironment,
  { flow, entry, error }: FollowUp & { type: 'triggerFailed' },
): LogEntry | undefined {
  // A trigger that fails on this very event would otherwise do so for ever.
  if (entry.pack.name === CATCHFLOW.name && entry.name === TRIGGER_FAILED) return undefined;
  const payload = { flow, eventId: String(entry.position), error: shorten(error, 4000) };
  return logIfNamed(env, TRIGGER_FAILED, payload, { lineage: lineageAfter(entry, flow) });
}

function logIfNamed(
  { ledger, flows }: RuleEnvironment,
  name: string,
  payload: object,
  fields: Pick<LogEntry, 'lineage' | 'endOf'>,
): LogEntry | undefined {
  if (!flows.listensTo({ packName: CATCHFLOW.name, name })) return undefined;
  return ledger.log.append({
    kind: 'event',
    pack: CATCHFLOW,
    name,
    payload: JSON.stringify(payload),
    ...fields,
  });
}
