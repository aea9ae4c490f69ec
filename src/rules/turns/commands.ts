import { LONGEST_DURATION } from '../../engine/duration';
import type { Question, Reply } from '../../engine/effects';
import { FATAL } from '../../engine/input';
import { earliest, type Moment } from '../../engine/moment';
import type { ActionRecord, LogEntry, RunRecord } from '../../ledger/records';
import { durationMs } from '../../template';
import { isCancelled, moveAction } from '../actions';
import type { PreparedCommand } from '../rendering/render-call';
import { failurePayload, payloadOf } from '../rendering/values';
import type { RuleEnvironment } from '../environment';
import { keepContext } from './action-context';
import { withLinks } from './asking';

type Offer = Omit<ActionRecord, 'id' | 'runId' | 'flow' | 'states' | 'lineage'>;

export async function sendCommand(
  env: RuleEnvironment,
  run: RunRecord,
  { step, scope, clock, deadline, wait, isCleanUp }: Question<'send'>,
  { command, timeout, delay }: PreparedCommand,
): Promise<Reply<'send'>> {
  const offer: Offer = {
    ...(await withLinks(env.ledger, run, command)),
    ...(await keepContext(env.ledger, run, scope)),
    stepId: step,
    wait,
    attempt: 1,
    cause: clock,
    deadline,
    trigger: scope.event,
    isCleanUp,
  };
  return { ...(await queue(env, run, offer, timeout)), timeout, delay };
}

export async function resendCommand(
  env: RuleEnvironment,
  run: RunRecord,
  { actionId, wait, clock, deadline, timeout }: Question<'resend'>,
): Promise<Reply<'resend'>> {
  const {
    result: _result,
    timedOut: _timedOut,
    supersedes: _supersedes,
    ...earlier
  } = await actionOf(env, actionId);
  return queue(env, run, { ...earlier, wait, attempt: earlier.attempt + 1, cause: clock, deadline }, timeout);
}

export async function timeOutCommand(
  env: RuleEnvironment,
  { actionId, message }: Question<'timeOut'>,
): Promise<Reply<'timeOut'>> {
  const action = await actionOf(env, actionId);
  const pack = { id: action.packName, name: action.packName, labels: action.packLabels };
  const payload = failurePayload(message);
  const { position } = env.ledger.log.append({
    kind: 'timeout',
    pack,
    name: FATAL,
    payload,
    actionId,
    awaitedBy: action.runId,
  });
  // A late result may be there already.
  if (action.result === undefined) {
    await moveAction(env.ledger, { ...action, result: position, timedOut: true }, 'FATAL');
  }
  return { position };
}

/** Reads `retryAfter` in a failed result's payload. One that is no duration asks for nothing. */
export function retryAfterOf(entry: LogEntry | undefined): number | undefined {
  const payload = entry && payloadOf(entry);
  const milliseconds = payload instanceof Map ? durationMs(payload.get('retryAfter') ?? null) : undefined;
  return milliseconds === undefined ? undefined : Math.min(Math.ceil(milliseconds), LONGEST_DURATION);
}

async function queue(
  env: RuleEnvironment,
  run: RunRecord,
  offer: Offer,
  timeout: number | undefined,
): Promise<{ actionId: string; queued: Moment }> {
  const queued = env.ledger.log.reserve();
  const { time } = queued;
  const action: ActionRecord = {
    ...offer,
    id: env.newId('action'),
    runId: run.id,
    flow: run.flow,
    lineage: run.lineage,
    deadline: earliest(offer.deadline, timeout === undefined ? undefined : time + timeout),
    states: [{ value: 'NEW', time }],
  };
  // The run is still acting on what came before its cancel, but no pack may hear of that now.
  if (isCancelled(run, action)) action.states.push({ value: 'WITHDRAWN', time });
  await env.ledger.actions.add(action, offer.cause.position === run.seed.clock.position);
  return { actionId: action.id, queued };
}

async function actionOf({ ledger }: RuleEnvironment, id: string): Promise<ActionRecord> {
  const action = await ledger.actions.get(id);
  if (!action) throw new Error(`Action ${id} is gone, though its run still needs it.`);
  return action;
}
