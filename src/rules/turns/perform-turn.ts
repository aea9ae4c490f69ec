import { shorten } from '../../engine/context';
import type { Answer } from '../../engine/effects';
import type { Flow } from '../../engine/flow';
import type { Delivery } from '../../engine/input';
import { Machine } from '../../engine/machine';
import type { RunRecord } from '../../ledger/records';
import type { Outcome } from '../../engine/run';
import type { TurnReply, TurnRequest } from '../../engine/turn';
import { abortRun, cancelRun, endRun } from '../runs/ending';
import { lookBackMarks } from '../runs/look-back-marks';
import { actionsHeldBy, heldBy } from './holdings';
import { Performer } from './performer';
import type { RuleEnvironment } from '../environment';

const MOST_MOVES = 5000;
const MOST_ANSWER_CHARACTERS = 256_000;
const LARGEST_SHOWN_OUTPUT = 16_384;
/** Temporal refuses a payload past 2 MB. */
const LARGEST_PAYLOAD = 2_000_000;
const CANCELLED_IN_TEMPORAL = { reason: 'Cancelled in Temporal.', outside: true };

const flowSizes = new WeakMap<Flow, number>();

/**
 * Runs the interpreter ahead of its workflow, and performs the effects. `request.state` is changed in place.
 * Where a turn stops changes nothing that the run decides, so `mustYield` may go by the time.
 */
export async function performTurn(
  env: RuleEnvironment,
  run: RunRecord,
  request: TurnRequest,
  mustYield: () => boolean = () => false,
): Promise<TurnReply> {
  const { ledger, limits } = env;
  const { state } = request;
  const flow = (await env.version(run.versionId))?.flow;
  if (!flow) return abort(env, run, 'The version of the flow that this run began with is gone.');
  if (request.cancelRequested && !run.cancel) {
    await cancelRun(ledger, run, CANCELLED_IN_TEMPORAL);
    if (run.outcome) return abortedReply(run.outcome);
  }

  // No input can now be logged before this time, so deadlines up to it are settled by what the outbox holds.
  ledger.log.raiseClock(request.alarm ?? 0);
  const { maxStepsWithoutWait, maxContextBytes } = limits;
  const conditions = { now: ledger.log.head.time, maxStepsWithoutWait, maxContextBytes };
  const deliveries = await ledger.outbox.drain(run.id);
  const strays = unknownSignalIds(request, deliveries);
  const machine = new Machine(flow, state, conditions);
  machine.receive(deliveries);
  if (deliveries.some(({ type }) => type === 'clockReset')) run.searched = undefined;

  const performer = new Performer(env, run, flow);
  const progress = await advance(machine, performer, mustYield);
  await performer.flush();
  const { children, output, ending } = performer;
  const signalled = new Set(request.inbox.map(({ id }) => id));
  const unsignalled = deliveries.filter(({ id }) => !signalled.has(id));
  const reply: TurnReply = {
    conditions,
    delivered: state.delivered,
    unsignalled: unsignalled.length > 0 ? unsignalled : undefined,
    strays,
    ...progress,
    children: children.length > 0 ? children : undefined,
    output: output !== undefined && output.length <= LARGEST_SHOWN_OUTPUT ? output : undefined,
    continueAfter: limits.continueAsNewAfter,
  };

  Object.assign(run, { turns: request.turn, context: state.context, waitingFor: machine.waitingFor() });
  run.held = heldBy(state);
  run.heldActions = actionsHeldBy(state);
  run.lookBack = lookBackMarks(flow, state, run.waitingFor, progress.more === true);
  if (Math.max(bytesOf(reply), ending ? 0 : sizeOfFlow(flow) + bytesOf(state)) > LARGEST_PAYLOAD) {
    return abort(
      env,
      run,
      'The flow and its context together pass the 2 MB that Temporal can carry. Shorten either.',
    );
  }
  await (ending ? endRun(ledger, run, ending.outcome, ending) : ledger.runs.save(run));
  return reply;
}

/** The ids of new signals that stand for none of the run's inputs. */
export function unknownSignalIds(
  { inbox, state }: Pick<TurnRequest, 'inbox' | 'state'>,
  inputs: Delivery[],
): number[] | undefined {
  const known = new Set(inputs.map(({ id }) => id));
  const strays = inbox.map(({ id }) => id).filter((id) => id > state.delivered && !known.has(id));
  return strays.length > 0 ? strays : undefined;
}

async function advance(
  machine: Machine,
  performer: Performer,
  mustYield: () => boolean,
): Promise<Pick<TurnReply, 'moves' | 'answers' | 'more'>> {
  const answers: Answer[] = [];
  let characters = 0;
  let moves = 0;
  for (let move = machine.next(); move; move = machine.next(), moves++) {
    if (performer.hasEmitted || moves >= MOST_MOVES) return { moves, answers, more: true };
    // A child's launch, which is part of the reply, holds its whole flow.
    const size = performer.children.reduce((sum, { start }) => sum + sizeOfFlow(start.flow), characters);
    // A command gets a turn of its own, and so an activity that Temporal's Web UI shows by its name.
    const isSpent = (move.sends && !move.sharesTurn) || size >= MOST_ANSWER_CHARACTERS || mustYield();
    if (isSpent && answers.length > 0) return { moves, answers, more: true };

    const work = move.work();
    for (let step = work.next(); !step.done;) {
      const { question, notice } = step.value;
      if (question) {
        // The workflow will get the answer as JSON, and both must go on from the very same value.
        const json = JSON.stringify(await performer.answer(question));
        characters += json.length;
        answers.push(JSON.parse(json) as Answer);
        step = work.next(JSON.parse(json) as Answer);
      } else {
        await performer.apply(notice);
        step = work.next();
      }
    }
  }
  return { moves, answers };
}

async function abort({ ledger }: RuleEnvironment, run: RunRecord, error: string): Promise<TurnReply> {
  const outcome: Outcome = { status: 'failed', error };
  await abortRun(ledger, run, outcome);
  return abortedReply(outcome);
}

/**
 * Answers for a turn that threw and was rolled back. The run keeps all that it has, for a version that is mended.
 * If it has been cancelled it is ended here, since it cannot get as far as its cancel.
 */
export async function answerFault(
  { ledger }: RuleEnvironment,
  run: RunRecord,
  { cancelRequested, faults }: TurnRequest,
  fault: string,
): Promise<TurnReply> {
  if (cancelRequested && !run.cancel) await cancelRun(ledger, run, CANCELLED_IN_TEMPORAL);
  const { cancel } = run;
  if (cancel && !run.outcome) {
    await abortRun(ledger, run, { status: cancel.status, error: cancel.reason }, cancel.outside);
  }
  if (run.outcome) return abortedReply(run.outcome);
  if (!faults) {
    const message = `Held up by a fault in Catchflow, and tried again until it is mended or the run is cancelled: ${shorten(fault, 2000)}`;
    ledger.runs.record(run.id, { type: 'error', time: ledger.log.head.time, message });
  }
  return { ...emptyReply(), faulted: true };
}

/** Tells a workflow that its run has ended without it. */
export function abortedReply(aborted: Outcome): TurnReply {
  return { ...emptyReply(), aborted };
}

function emptyReply(): TurnReply {
  const conditions = { now: 0, maxStepsWithoutWait: 0, maxContextBytes: 0 };
  return { conditions, delivered: 0, moves: 0, answers: [], continueAfter: 0 };
}

function bytesOf(value: object): number {
  return Buffer.byteLength(JSON.stringify(value));
}

function sizeOfFlow(flow: Flow): number {
  const size = flowSizes.get(flow) ?? bytesOf(flow);
  flowSizes.set(flow, size);
  return size;
}
