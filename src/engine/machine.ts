import { awaitChildren, childWakes, describeChildren } from './calls/children';
import { resetClock } from './clock-reset';
import { shorten } from './context';
import { ask, FailedQuestion, tell, type Work } from './effects';
import type { Flow } from './flow';
import { hasCleanUp } from './flow-tree';
import type { CancelInput, Delivery } from './input';
import { addArrivals, cancelBehind, describeError, firstWake, keepRetryPoint } from './move';
import { onDeadline, onInput, record, RunEnd } from './move';
import type { TurnParameters, Interpreter, Move, Run, Wake } from './move';
import type { Outcome, Seed, Waiting } from './run';
import { ScriptInterpreter } from './script/interpreter';
import type { RunState } from './state';
import { StepInterpreter } from './steps';

const LONGEST_ERROR = 4000;
/** Only past this many steps of `for` loops, with no wait, does it matter when a run hears of its cancel. */
const STEPS_BEFORE_A_CANCEL = 10_000;
const CLEAN_UP_LIMIT = 'limit of the clean-up';

export const NO_LONGER_AWAITED = 'Its parent no longer waits for it.';

/**
 * The interpreter of both kinds of flow. It reads nothing but its arguments and the answers to its effects, and
 * changes nothing but `state`. Given the same log, it decides the same however the inputs are batched.
 */
export class Machine {
  private readonly run: Run;
  private readonly interpreter: Interpreter;

  constructor(flow: Flow, state: RunState, conditions: TurnParameters) {
    this.run = { flow, state, ...conditions };
    this.interpreter =
      flow.kind === 'steps'
        ? new StepInterpreter({ ...this.run, flow })
        : new ScriptInterpreter({ ...this.run, flow });
  }

  /** Takes in deliveries, in any order and with any repeats. They must be all of the run's up to the highest id. */
  receive(deliveries: Delivery[]): void {
    const { state } = this.run;
    const open = new Set(state.openWaits);
    const arrivals: RunState['arrived'] = [];
    for (const { id, payload: _shownToPeople, ...input } of deliveries.toSorted((a, b) => a.id - b.id)) {
      if (id <= state.delivered) continue;
      state.delivered = id;
      if (input.type === 'cancel') {
        state.cancel ??= input;
        if (input.force) state.forcedCancel ??= input;
      } else if (input.type === 'clockReset') {
        addArrivals(this.run, arrivals.splice(0));
        resetClock(state, input);
      } else if (open.has(input.wait)) arrivals.push(input);
    }
    addArrivals(this.run, arrivals);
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
    const wake = firstWake(this.wakes().filter(({ isDeadline }) => isDeadline));
    return wake && { at: wake.at.time, label: wake.label };
  }

  waitingFor(): Waiting[] {
    const { pausedUntil, outcome, ending, cancelling, cancel } = this.run.state;
    if (outcome) return [];
    if (pausedUntil !== undefined)
      return [{ type: 'timer', description: 'pause between laps', until: pausedUntil }];
    const waits = ending ? describeChildren(ending.children) : this.interpreter.waitingFor();
    const until = cancelling && cancel?.cleanUpBy;
    return until === undefined ? waits : [...waits, { type: 'expiry', description: CLEAN_UP_LIMIT, until }];
  }

  private choose(): Move | undefined {
    const { state, now } = this.run;
    const { seed, cancel, ending, forgivenSteps = 0 } = state;
    if (state.outcome) return undefined;
    if (seed) return { label: 'start', work: () => this.start(seed) };
    if (state.pausedUntil !== undefined && state.pausedUntil > now && !cancel) return undefined;

    const cutOff = this.cutOff();
    // A child that queued, or paused, until after the deadline has nothing before it left to do.
    if (cutOff && cutOff.at.time < state.clock.time) return cutOff;
    const isDue = ({ isDeadline, at }: Wake): boolean => !isDeadline || at.time <= now;
    // Statements take no time in the log, but loops over long lists take real time, and must not outlast a cancel.
    const urgent =
      forgivenSteps > STEPS_BEFORE_A_CANCEL ? firstWake(this.cancelWakes().filter(isDue)) : undefined;
    if (urgent) return urgent;
    if (ending?.children.length === 0) return { label: 'end', work: () => this.finish(ending.outcome) };
    const ready = ending ? undefined : this.interpreter.ready();
    return ready ?? firstWake([...(cutOff ? [cutOff] : []), ...this.wakes().filter(isDue)]);
  }

  private wakes(): Wake[] {
    const { ending } = this.run.state;
    return [
      ...this.cancelWakes(),
      ...(ending ? childWakes(this.run, ending.children) : this.interpreter.wakes()),
    ];
  }

  private cancelWakes(): Wake[] {
    const { run } = this;
    const { cancel, forcedCancel, cancelling } = run.state;
    if (!cancel) return [];
    const cutShort = (why: string): Move => ({ label: 'cancel', work: () => this.cutShort(cancel, why) });
    const wakes = forcedCancel ? [onInput(run, forcedCancel, cutShort('by force'))] : [];
    if (!cancelling) wakes.push(onInput(run, cancel, { label: 'cancel', work: () => this.cancel(cancel) }));
    else if (cancel.cleanUpBy !== undefined) {
      wakes.push(
        onDeadline(run, cancel.cleanUpBy, {
          ...cutShort('at CATCHFLOW_CLEANUP_TIMEOUT'),
          label: CLEAN_UP_LIMIT,
        }),
      );
    }
    return wakes;
  }

  /**
   * A child ends at the deadline around its `chain`, though the parent's cancel is logged only when a worker gets to
   * it. That cancel is what prompts the child, so this needs no alarm.
   */
  private cutOff(): Wake | undefined {
    const { deadline } = this.run.state;
    if (deadline === undefined || deadline > this.run.now) return undefined;
    const work = (): Work => this.stop({ status: 'cancelled', error: NO_LONGER_AWAITED });
    return onDeadline(this.run, deadline, { label: 'cancel', work });
  }

  private *attempt(move: Move): Work {
    this.run.state.pausedUntil = undefined;
    try {
      yield* move.work() ?? [];
    } catch (error) {
      if (error instanceof RunEnd) return yield* this.end(error.outcome);
      if (!(error instanceof FailedQuestion)) throw error;
      yield* this.end(
        cancelBehind(this.run, error) ?? { status: 'failed', error: describeError(move, error.message) },
      );
    }
  }

  private *start(seed: Seed): Work {
    const { trigger, retry } = seed;
    const { state } = this.run;
    state.seed = undefined;
    const cause = trigger ? `Started by ${trigger.packName}.${trigger.name}` : 'Started';
    const message = retry ? 'Goes on from the failure of an earlier run' : cause;
    yield* record(this.run, {}, { type: 'started', message, event: trigger?.position });
    if (!retry) {
      this.interpreter.begin(seed);
      return;
    }
    const { point, results } = yield* ask('retryPoint', {});
    // A copy, since the run goes on to change its state, and the answer is part of a recorded reply.
    Object.assign(state, JSON.parse(JSON.stringify(point)));
    this.interpreter.rewind(results);
  }

  private *cancel({ status, reason, cleanUpBy }: CancelInput): Work {
    this.run.state.cancelling = true;
    if (cleanUpBy !== undefined)
      yield* record(this.run, {}, { type: 'cleanup', message: `Cleaning up: ${reason}` });
    yield* this.stop({ status, error: reason });
  }

  private *stop(outcome: Outcome): Work {
    const { state } = this.run;
    state.deadline = undefined;
    if (!state.ending) yield* this.interpreter.stop(outcome);
  }

  private *cutShort({ status, reason, cleanUpBy }: CancelInput, why: string): Work {
    yield* this.interpreter.release();
    const hadCleanUp = cleanUpBy !== undefined || hasCleanUp(this.run.flow);
    yield* this.finish(
      { status, error: hadCleanUp ? `${reason} Its clean-up was cut short ${why}.` : reason },
      true,
    );
  }

  private *end(outcome: Outcome): Work {
    const { state } = this.run;
    // A script keeps its own, before its statements are left.
    if (outcome.status === 'failed' && state.steps) yield* keepRetryPoint(this.run);
    const cancelled = yield* this.interpreter.release();
    const mustWait = outcome.status !== 'completed' && state.cancel?.cleanUpBy !== undefined;
    const children = mustWait ? yield* awaitChildren(this.run, cancelled) : [];
    if (children.length > 0) state.ending = { outcome, children };
    else yield* this.finish(outcome);
  }

  private *finish(ending: Outcome, cutShort?: true): Work {
    const { state } = this.run;
    const outcome = { ...ending, error: ending.error && withOtherFailures(ending.error, state) };
    yield* record(this.run, {}, { type: 'ended', message: describeOutcome(outcome) });
    state.outcome = outcome;
    // A run that is cancelled was waiting, or would have ended by itself.
    const waited = state.waited ?? outcome.status === 'cancelled';
    yield* tell({ type: 'end', outcome, cursor: state.cursor, waited, cutShort });
  }
}

function withOtherFailures(first: string, { otherFailures }: RunState): string {
  const { errors = [], count = 0 } = otherFailures ?? {};
  const lines = [shorten(first, LONGEST_ERROR), ...errors.map((error) => `Also failed: ${error}`)];
  if (count > errors.length) lines.push(`The run's history has ${count - errors.length} more.`);
  return lines.join('\n');
}

export function describeOutcome({ status, result, error }: Outcome): string {
  const detail = error ?? result;
  return detail === undefined ? status : `${status}: ${detail}`;
}
