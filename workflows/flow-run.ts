import {
  ApplicationFailure,
  CancellationScope,
  CancelledFailure,
  condition,
  continueAsNew,
  defineQuery,
  setCurrentDetails,
  setDefaultSignalHandler,
  setHandler,
} from '@temporalio/workflow';
import { describeWaiting, printable, summaryOf } from '../src/engine/display';
import type { Delivery } from '../src/engine/input';
import type { HistoryEntry, Outcome, Waiting } from '../src/engine/run';
import { playTurn, type RunStart, type TurnRequest } from '../src/engine/turn';
import { HistoryBudget } from './history-budget';
import { requestOwnCancellation, requestTurn, startChildRun } from './requests';

// Runs wait in Temporal across upgrades. A change here, or in src/engine, that alters what a run does for a history
// that exists must be guarded with `patched()`. The replay tests hold such histories.

export interface RunView {
  context: Record<string, string>;
  waitingFor: Waiting[];
  /** The latest entries. The API has them all. */
  history: HistoryEntry[];
}

export interface RunResult extends Outcome {
  /** JSON text; left out if it is large. */
  output?: string;
}

const FIRST_FAULT_PAUSE_MS = 1000;
const LONGEST_FAULT_PAUSE_MS = 300_000;

const runQuery = defineQuery<RunView>('run');

/** One run of one flow. */
export function flowRun(start: RunStart): Promise<RunResult> {
  const run = new FlowRun(start);
  // A cancel from Temporal takes its place in the log like any other, so it must interrupt nothing.
  CancellationScope.current().cancelRequested.catch(() => (run.cancelledInTemporal = true));
  return CancellationScope.nonCancellable(() => run.toEnd());
}

function isDelivery(value: unknown): value is Delivery {
  const { id, position } = (value ?? {}) as Partial<Delivery>;
  return typeof id === 'number' && typeof position === 'number';
}

class FlowRun {
  cancelledInTemporal = false;
  private inbox: Delivery[];
  private waitingFor: Waiting[] = [];

  constructor(private readonly start: RunStart) {
    const { state } = start;
    this.inbox = start.inbox ?? [];
    // A signal is named after its event, for people. One that somebody sends by hand must not break the run.
    setDefaultSignalHandler((_name, deliveries) => {
      if (Array.isArray(deliveries)) this.inbox.push(...deliveries.filter(isDelivery));
    });
    setHandler(
      runQuery,
      () => ({
        context: Object.fromEntries(state.context),
        waitingFor: this.waitingFor,
        history: state.history,
      }),
      { description: "The run's context, what it waits for, and its latest steps" },
    );
  }

  private get cancelRequested(): boolean {
    return this.cancelledInTemporal || this.start.cancelRequested === true;
  }

  async toEnd(): Promise<RunResult> {
    const { runId, flow, state, turns = 0 } = this.start;
    const budget = new HistoryBudget();
    let alarm: number | undefined;
    if (this.start.faults) await this.pauseAfter(this.start.faults);
    for (let turn = turns + 1; ; turn++) {
      const { cancelRequested } = this;
      const continued = turns > 0 && turn === turns + 1;
      const faults = turn === turns + 1 ? this.start.faults : undefined;
      const request = {
        runId,
        turn,
        state,
        inbox: [...this.inbox],
        alarm,
        cancelRequested,
        continued,
        faults,
      };
      const reply = await requestTurn(flow, request);
      if (!reply) return this.tryAfresh(request, faults);
      if (reply.aborted) return this.end(reply.aborted);
      if (reply.faulted) return this.tryAfresh(request, (faults ?? 0) + 1);

      const machine = playTurn(flow, state, this.inbox, reply);
      this.inbox = this.inbox.filter(
        (input) => !(request.inbox.includes(input) && reply.strays?.includes(input.id)),
      );
      this.waitingFor = machine.waitingFor();
      setCurrentDetails(describeWaiting(this.waitingFor));
      for (const launch of reply.children ?? []) await startChildRun(launch);
      if (state.outcome) return this.end({ ...state.outcome, output: reply.output });

      await budget.spend(reply);
      // A long wait is best spent on a fresh history, unless this one is fresh already.
      const goesOn = reply.more ?? (budget.isSpent() && turn > turns + 1);
      if (!goesOn) alarm = await this.untilPrompted(machine.alarm());
      this.inbox = this.inbox.filter(({ id }) => id > state.delivered);
      if (budget.isSpent()) {
        const { inbox, cancelRequested } = this;
        return continueAsNew<typeof flowRun>({ runId, flow, state, turns: turn, inbox, cancelRequested });
      }
    }
  }

  /**
   * Each try has a history of its own, so tries can go on for ever, and a mended version has none of them to replay.
   * The database still has the inputs that the turn was given; here they would only cut the pause short.
   */
  private tryAfresh({ turn, inbox: given }: TurnRequest, faults: number | undefined): Promise<never> {
    return continueAsNew<typeof flowRun>({
      ...this.start,
      turns: turn - 1,
      inbox: this.inbox.filter((input) => !given.includes(input)),
      cancelRequested: this.cancelRequested,
      faults,
    });
  }

  private async pauseAfter(faults: number): Promise<void> {
    setCurrentDetails('Held up by a fault in Catchflow. The log of the worker has the error.');
    const pause = Math.min(FIRST_FAULT_PAUSE_MS * 2 ** (faults - 1), LONGEST_FAULT_PAUSE_MS);
    await this.untilPrompted({ at: Date.now() + pause, label: 'pause after a fault' });
  }

  /** Waits for a new input, a cancel or the alarm. Gives the alarm's time if that came first. */
  private async untilPrompted(alarm: { at: number; label: string } | undefined): Promise<number | undefined> {
    const { state } = this.start;
    // Only the state tells whether a cancel has been heard: a redone turn gets its old reply, whatever it asks.
    const prompted = (): boolean =>
      (this.cancelRequested && !state.cancel) || this.inbox.some(({ id }) => id > state.delivered);
    if (prompted()) return undefined;
    if (!alarm) return condition(prompted).then(() => undefined);
    const left = alarm.at - Date.now();
    return left > 0 && (await condition(prompted, left, { summary: summaryOf(alarm.label) }))
      ? undefined
      : alarm.at;
  }

  private async end(result: RunResult): Promise<RunResult> {
    if (result.status === 'completed') return result;
    const message = printable(result.error ?? result.status);
    if (result.status === 'failed') throw ApplicationFailure.nonRetryable(message, 'RunFailed');
    // A workflow can end as cancelled only if Temporal was asked to cancel it, since it last continued as new.
    if (!this.cancelledInTemporal) await requestOwnCancellation();
    await condition(() => this.cancelledInTemporal);
    throw new CancelledFailure(message);
  }
}
