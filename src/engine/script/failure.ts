import { shorten } from '../context';
import { FailedQuestion, type Work } from '../effects';
import {
  cancelBehind,
  describeError,
  forgetBusySteps,
  keepRetryPoint,
  record,
  RunEnd,
  StatementFailure,
  type Move,
} from '../move';
import type { Outcome } from '../run';
import { depart, handlesFailure } from './departure';
import type { Script } from './script';
import { undoes, type Departure } from './state';

const LONGEST_MESSAGE = 4000;

/** Makes a thread's move leave its statements in good order, whatever it throws. */
export function guarded<Kind extends Move>(script: Script, move: Kind): Kind & { work(): Work } {
  return {
    ...move,
    *work() {
      try {
        yield* move.work() ?? [];
      } catch (error) {
        yield* raise(script, move, departureFor(script, move, error));
      }
      const ended = script.run.state.script?.ended;
      if (ended) throw new RunEnd(outcomeOf(ended));
    },
  };
}

function departureFor({ run, program }: Script, move: Move, error: unknown): Departure {
  if (error instanceof RunEnd) return { type: 'end', outcome: error.outcome };
  if (!(error instanceof StatementFailure || error instanceof FailedQuestion)) throw error;
  const outcome = error instanceof FailedQuestion && cancelBehind(run, error);
  if (outcome) return { type: 'end', outcome };
  const { line, node } = move.place ?? {};
  const message = shorten(error.message, LONGEST_MESSAGE);
  const told = error instanceof FailedQuestion ? describeError(move, message) : `Line ${line}: ${message}`;
  const id = node === undefined ? undefined : program.at(node).id;
  return { type: 'failure', failure: { message, line, id, error: told } };
}

function* raise(script: Script, { place = {} }: Move, departure: Departure): Work {
  const { run, program } = script;
  const { status, error = '', runaway } = outcomeOf(departure);
  if (status === 'failed') {
    if (runaway) forgetBusySteps(run.state);
    if (failsTheRun(script, departure)) yield* keepRetryPoint(run);
    // Otherwise the run ends in this move, and its last entry says the same.
    if (program.hasHandlers) yield* record(run, place, { type: 'failure', message: error });
  }
  yield* depart(script, departure);
}

/** Whether this is the failure that the run's error will name: no `do` handles it, and no earlier one is under way. */
function failsTheRun(script: Script, departure: Departure): boolean {
  const isSettled = script.state.frames.some((frame) => {
    const { leaving, node } = frame;
    if (leaving && (leaving.stage !== 'onFatal' || node === undefined)) {
      return undoes(leaving.departure) || leaving.departure.type === 'drop';
    }
    return departure.type === 'failure' && node !== undefined && handlesFailure(script, frame);
  });
  return !isSettled && (!script.origin || failsTheRun(script.origin.parent, departure));
}

function outcomeOf(departure: Departure): Outcome {
  if (departure.type === 'end') return departure.outcome;
  if (departure.type === 'failure') return { status: 'failed', error: departure.failure.error };
  throw new Error(`A "${departure.type}" found nowhere to go.`);
}
