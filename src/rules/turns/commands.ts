import type { Question, Reply } from '../../engine/effects';
import { FATAL } from '../../engine/input';
import { earliest, type Moment } from '../../engine/moment';
import type { ActionRecord, RunRecord } from '../../ledger/records';
import { isCancelled, moveAction } from '../actions';
import type { PreparedCommand } from '../rendering/render-call';
import { failurePayload } from '../rendering/values';
import type { RuleEnvironment } from '../environment';

type Offer = Omit<ActionRecord, 'id' | 'runId' | 'flow' | 'states' | 'lineage'>;

export async function sendCommand(
  env: RuleEnvironment,
  run: RunRecord,
  { step, scope, clock, deadline, wait }: Question<'send'>,
  { command, timeout, delay }: PreparedCommand,
): Promise<Reply<'send'>> {
  const { context, event: trigger } = scope;
  const offer = { ...command, stepId: step, wait, attempt: 1, context, cause: clock, deadline, trigger };
  return { ...(await queue(env, run, offer, timeout)), timeout, delay };
}

export async function resendCommand(
  env: RuleEnvironment,
  run: RunRecord,
  { actionId, wait, clock, deadline, timeout }: Question<'resend'>,
): Promise<Reply<'resend'>> {
  const { result: _result, timedOut: _timedOut, ...earlier } = await actionOf(env, actionId);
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
