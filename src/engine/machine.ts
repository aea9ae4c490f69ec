import { shorten } from './context';
import { FailedQuestion, tell, type Work } from './effects';
import type { Flow } from './flow';
import type { Delivery } from './input';
import { deadlineMoment, record, RunEnd } from './move';
import type { TurnParameters, Interpreter, Move, Run, Wake } from './move';
import type { Outcome, Seed, Waiting } from './run';
import { ScriptInterpreter } from './script/interpreter';
import type { RunState } from './state';
import { StepInterpreter } from './steps';

const LONGEST_ERROR = 4000;

export const NO_LONGER_AWAITED = 'Its parent no longer waits for it.';

/**
 * The interpreter of both kinds of flow. It reads nothing but its arguments and the answers to its effects, and
 * changes nothing but `state`. Given the same log, it decides the same however the inputs are batched.
 */
export class Machine {
  private readonly run: Run;
  private readonly interpreter: Interpreter;

  constructor(flow: Flow, state: RunState, conditions: TurnParameters) {
    this.run = { ...conditions, flow, state };
    this.interpreter =
      flow.kind === 'steps'
        ? new StepInterpreter({ ...this.run, flow })
        : new ScriptInterpreter({ ...this.run, flow });
  }

  /** Takes in deliveries, in any order and with any repeats. They must be all of the run's up to the highest id. */
  receive(deliveries: Delivery[]): void {
    const { state } = this.run;
    for (const { id, payload: _shownToPeople, ...input } of deliveries.toSorted((a, b) => a.id - b.id)) {
      if (id <= state.delivered) continue;
      state.delivered = id;
      if (input.type === 'cancel') state.cancel ??= input;
      else if (state.openWaits.includes(input.wait)) state.arrived.push(input);
    }
  }

  /** Undefined when the run has ended, or must wait. */
  next(): (Omit<Move, 'work'> & { work(): Work }) | undefined {
    const move = this.choose();
    return move && { ...move, work: () => this.attempt(move) };
  }

  /** The next time at which the run has something to do, even if nothing arrives. */
  alarm(): { at: number; label: string } | undefined {
    const { pausedUntil, outcome } = this.run.state;
    if (outcome) return undefined;
    if (pausedUntil !== undefined) return { at: pausedUntil, label: 'pause between laps' };
    const wake = first(this.interpreter.wakes().filter(({ isDeadline }) => isDeadline));
    return wake && { at: wake.at.time, label: wake.label };
  }

  waitingFor(): Waiting[] {
    const { pausedUntil: until, outcome } = this.run.state;
    if (outcome) return [];
    if (until !== undefined) return [{ type: 'timer', description: 'pause between laps', until }];
    return this.interpreter.waitingFor();
  }

  private choose(): Move | undefined {
    const { state, now } = this.run;
    const { seed, cancel } = state;
    if (state.outcome) return undefined;
    if (seed) return { label: 'start', work: () => this.start(seed) };
    if (state.pausedUntil !== undefined && state.pausedUntil > now && !cancel) return undefined;

    const cutOff = this.cutOff();
    // A child that queued, or paused, until after the deadline has nothing before it left to do.
    if (cutOff && cutOff.at.time < state.clock.time) return cutOff;
    const ready = this.interpreter.ready();
    if (ready) return ready;
    const wakes = this.interpreter.wakes().filter(({ isDeadline, at }) => !isDeadline || at.time <= now);
    if (cutOff) wakes.unshift(cutOff);
    if (cancel) {
      wakes.push({
        label: 'cancel',
        at: cancel,
        work: () => this.end({ status: cancel.status, error: cancel.reason }),
      });
    }
    return first(wakes);
  }

  /**
   * A child ends at the deadline around its `chain`, though the parent's cancel is logged only when a worker gets to
   * it. That cancel is what prompts the child, so this needs no alarm.
   */
  private cutOff(): Wake | undefined {
    const { deadline } = this.run.state;
    if (deadline === undefined || deadline > this.run.now) return undefined;
    return {
      label: 'cancel',
      at: deadlineMoment(deadline),
      work: () => this.end({ status: 'cancelled', error: NO_LONGER_AWAITED }),
    };
  }

  private *attempt(move: Move): Work {
    this.run.state.pausedUntil = undefined;
    try {
      yield* move.work() ?? [];
    } catch (error) {
      if (error instanceof RunEnd) return yield* this.end(error.outcome);
      if (!(error instanceof FailedQuestion)) throw error;
      const where = move.place?.line === undefined ? move.label : `Line ${move.place.line} (${move.label})`;
      yield* this.end({ status: 'failed', error: `${where}: ${error.message}` });
    }
  }

  private *start(seed: Seed): Work {
    const { trigger } = seed;
    this.run.state.seed = undefined;
    const message = trigger ? `Started by ${trigger.packName}.${trigger.name}` : 'Started';
    yield* record(this.run, {}, { type: 'started', message, event: trigger?.position });
    this.interpreter.begin(seed);
  }

  private *end(ending: Outcome): Work {
    const { state } = this.run;
    const outcome = { ...ending, error: ending.error && shorten(ending.error, LONGEST_ERROR) };
    yield* this.interpreter.release();
    yield* record(this.run, {}, { type: 'ended', message: describeOutcome(outcome) });
    state.outcome = outcome;
    // A run that is cancelled was waiting, or would have ended by itself.
    const waited = state.waited ?? outcome.status === 'cancelled';
    yield* tell({ type: 'end', outcome, cursor: state.cursor, waited });
  }
}

export function describeOutcome({ status, result, error }: Outcome): string {
  const detail = error ?? result;
  return detail === undefined ? status : `${status}: ${detail}`;
}

/** The earliest in the log; among equals, the first listed. */
function first(wakes: Wake[]): Wake | undefined {
  return wakes.toSorted((a, b) => a.at.time - b.at.time || a.at.position - b.at.position)[0];
}
