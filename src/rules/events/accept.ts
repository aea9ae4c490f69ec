import { shorten } from '../../engine/context';
import { FATAL } from '../../engine/input';
import { hasLabels } from '../../engine/labels';
import type { ActionRecord, LogEntry, PackIdentity } from '../../ledger/records';
import { isWanted, moveAction, stateOf } from '../actions';
import { waitInputOf, isLive, sendInput } from '../runs/inputs';
import { Refusal } from '../refusal';
import { quote } from '../rendering/renderer';
import { startFlows } from './triggers';
import { failurePayload, payloadOf } from '../rendering/values';
import { wakeWaits } from './waits';
import type { RuleEnvironment } from '../environment';

export interface IncomingEvent {
  name: string;
  /** JSON text. */
  payload?: string;
  /** RFC 3339. */
  createdAt?: string;
  /** The names of the secrets that were masked in it. */
  masked?: string[];
}

/** Logs an event, with all that it starts and wakes. */
export async function acceptEvent(
  env: RuleEnvironment,
  pack: PackIdentity,
  event: IncomingEvent,
): Promise<LogEntry> {
  const entry = env.ledger.log.append({ kind: 'event', ...fieldsOf(pack, event) });
  await broadcast(env, entry);
  return entry;
}

/**
 * A result answers its own run, and is also an event like any other. A repeat changes nothing.
 * `redact` gives what may be stored of it.
 */
export async function acceptResult(
  env: RuleEnvironment,
  pack: PackIdentity,
  actionId: string,
  given: IncomingEvent,
  redact?: (event: IncomingEvent, action: ActionRecord) => IncomingEvent | Promise<IncomingEvent>,
): Promise<void> {
  const { ledger } = env;
  const action = await ledger.actions.get(actionId);
  if (action?.packName !== pack.name || !hasLabels(pack.labels, action.packLabels)) {
    throw new Refusal('unknown-action', `Pack ${quote(pack.id)} has no action ${quote(actionId)}.`);
  }
  if (!action.states.some(({ value }) => value === 'PENDING')) {
    throw new Refusal(
      'not-taken',
      `No pack has taken action ${actionId}. Take it before posting its result.`,
    );
  }
  if (action.result !== undefined && !action.timedOut) return;

  await logResult(env, pack, action, (await redact?.(given, action)) ?? given);
}

/** Answers an action in its pack's place, whether or not it has been taken. The pack's own result then changes nothing. */
export async function answerCommand(
  env: RuleEnvironment,
  actionId: string,
  event: IncomingEvent,
  by?: string,
): Promise<ActionRecord> {
  const action = await env.ledger.actions.get(actionId);
  if (!action) throw new Refusal('unknown-action', `There is no action ${quote(actionId)}.`);
  const { packName: name, packLabels: labels, runId, deadline = Infinity } = action;
  const state = stateOf(action);
  if (action.result !== undefined && !action.timedOut)
    throw new Refusal('conflict', `Action ${actionId} has been answered already.`);
  if (
    state === 'WITHDRAWN' ||
    action.timedOut ||
    deadline <= env.now() ||
    !(await isWanted(env.ledger, action))
  )
    throw new Refusal('conflict', `Run ${runId} no longer waits for an answer to action ${actionId}.`);
  const message = `${name}.${action.name} was answered by hand${by === undefined ? '' : `, by ${by}`}`;
  env.ledger.runs.record(runId, { type: 'warning', time: env.now(), message, step: action.stepId, actionId });
  await logResult(env, { id: name, name, labels }, action, event);
  return action;
}

async function logResult(
  env: RuleEnvironment,
  pack: PackIdentity,
  action: ActionRecord,
  event: IncomingEvent,
): Promise<void> {
  const { ledger } = env;
  const { id: actionId, runId, wait, lineage } = action;
  const awaitedBy = wait === undefined ? undefined : runId;
  const entry = ledger.log.append({ kind: 'result', ...fieldsOf(pack, event), actionId, awaitedBy, lineage });
  const failed = event.name === FATAL;
  await moveAction(
    ledger,
    Object.assign(action, { result: entry.position, timedOut: undefined }),
    failed ? 'FATAL' : 'SUCCESS',
  );

  const run = wait === undefined || action.timedOut ? undefined : await ledger.runs.get(runId);
  if (wait !== undefined && isLive(run)) {
    const error = failed ? describeFailure(entry) : undefined;
    await sendInput(ledger, run, { type: 'result', ...waitInputOf(entry, wait), error }, entry);
  }
  await broadcast(env, entry);
}

/** Answers FATAL in the place of the pack, for an action that it took and cannot be given. */
export function failUnsent(
  env: RuleEnvironment,
  pack: PackIdentity,
  { id, flow, runId }: ActionRecord,
  reason: string,
): Promise<void> {
  env.warn(reason, { flow, runId });
  return acceptResult(env, pack, id, { name: FATAL, payload: failurePayload(reason) });
}

function fieldsOf(
  { id, name, labels }: PackIdentity,
  event: IncomingEvent,
): Pick<LogEntry, 'pack' | 'name' | 'payload' | 'createdAt' | 'masked'> {
  const { payload, createdAt, masked } = event;
  return { pack: { id, name, labels }, name: event.name, payload, createdAt, ...(masked && { masked }) };
}

export async function broadcast(env: RuleEnvironment, entry: LogEntry): Promise<void> {
  await wakeWaits(env, entry);
  await startFlows(env, entry);
}

function describeFailure(entry: LogEntry): string | undefined {
  const payload = payloadOf(entry);
  if (payload === null) return undefined;
  const sole = payload instanceof Map && payload.size === 1 ? [...payload.values()][0] : payload;
  return shorten(typeof sole === 'string' ? sole : (entry.payload ?? ''), 1000);
}
