import type { Answer } from './effects';
import type { Flow } from './flow';
import type { Delivery } from './input';
import { Machine } from './machine';
import type { TurnParameters, Move } from './move';
import type { Outcome } from './run';
import type { RunState } from './state';

// A turn is one activity. The workflow calls it for the first effect that it needs. The activity, holding the log's
// lock, runs the same interpreter ahead, and performs the effects that follow too. The workflow then makes those
// moves on its own state, with the answers that came back. These types are kept in Temporal's histories.

export const RUN_WORKFLOW = 'flowRun';

/** The argument of a run's workflow. */
export interface RunStart {
  runId: string;
  /** The flow version that the run keeps. */
  flow: Flow;
  state: RunState;
  /** Turns taken before continuing as new. */
  turns?: number;
  inbox?: Delivery[];
  /** Someone cancelled the workflow in Temporal. */
  cancelRequested?: boolean;
  /** How often in a row the next turn has met a fault. The workflow pauses before it asks again. */
  faults?: number;
}

export interface TurnRequest {
  runId: string;
  /** Counts from 1. A turn that is asked for again gets the same reply, and does nothing. */
  turn: number;
  state: RunState;
  /** What has come by signal. */
  inbox: Delivery[];
  /** The deadline whose timer has fired. It only proposes: an input accepted before it still goes first. */
  alarm?: number;
  cancelRequested?: boolean;
  /** Every earlier turn is safely in Temporal's history, and will not be asked for again. */
  continued?: boolean;
  /** How often this turn has met a fault before. */
  faults?: number;
}

export interface TurnReply {
  conditions: TurnParameters;
  /** The highest delivery id that the turn took in. */
  delivered: number;
  /** Inputs whose signals were still on their way. The run must know them to act in the log's order. */
  unsignalled?: Delivery[];
  /** The ids of unknown signals: the outbox never held them, as with one copied from another run. They are dropped. */
  strays?: number[];
  moves: number;
  answers: Answer[];
  /** The turn stopped before the run had to wait. */
  more?: true;
  children?: Launch[];
  /** The run's output as JSON text, if it is small. */
  output?: string;
  /** The number of history events after which the workflow continues as new. */
  continueAfter: number;
  /** The run was ended without its workflow, which is all that this reply says. */
  aborted?: Outcome;
  /** The turn met a fault in Catchflow and did nothing, which is all that this reply says. */
  faulted?: true;
}

/** All that it takes to start a run's workflow. */
export interface Launch {
  start: RunStart;
  /** "Slack.ReceivedMessage", "chain" or "API". */
  trigger: string;
}

/** Makes a turn's moves on `state`. Their effects have been performed already. */
export function playTurn(
  flow: Flow,
  state: RunState,
  signalled: Delivery[],
  reply: TurnReply,
  onMove?: (move: Omit<Move, 'work'>) => void,
): Machine {
  const machine = new Machine(flow, state, reply.conditions);
  const taken = signalled.filter(({ id }) => id <= reply.delivered && !reply.strays?.includes(id));
  machine.receive([...taken, ...(reply.unsignalled ?? [])]);
  let answered = 0;
  for (let count = 0; count < reply.moves; count++) {
    const move = machine.next();
    if (!move) throw new Error(`The run has no move ${count + 1}, though its history has ${reply.moves}.`);
    onMove?.(move);
    const work = move.work();
    for (let step = work.next(); !step.done;) {
      step = work.next(step.value.question ? reply.answers[answered++] : undefined);
    }
  }
  if (answered !== reply.answers.length)
    throw new Error('The history holds answers that the run did not ask for.');
  return machine;
}

/** The first move of the next turn that needs an answer, or else its last. It names the turn's activity. */
export function previewTurn(flow: Flow, request: TurnRequest, now: number): Pick<Move, 'label' | 'sends'> {
  const state = JSON.parse(JSON.stringify(request.state)) as RunState;
  const machine = new Machine(flow, state, {
    now,
    maxContextBytes: Infinity,
    maxStepsWithoutWait: Infinity,
  });
  machine.receive(request.inbox);
  let last: Pick<Move, 'label' | 'sends'> = { label: request.cancelRequested ? 'cancel' : 'check' };
  for (
    let count = 0, move = machine.next();
    move && count < PREVIEWED_MOVES;
    count++, move = machine.next()
  ) {
    last = move;
    for (const { question } of move.work()) if (question) return move;
  }
  return last;
}

const PREVIEWED_MOVES = 100;
