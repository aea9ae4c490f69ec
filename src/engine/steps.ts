import {
  adoptResult,
  beginCall,
  callWakes,
  cancelCall,
  describeCall,
  describeCallee,
  type CallEnd,
  type CallSite,
} from './call';
import { merged, type NewContext } from './context';
import { ask, FailedQuestion, type Work } from './effects';
import type { Entries, Step, StepFlow } from './flow';
import {
  cancelBehind,
  checkedContext,
  record,
  RunEnd,
  type Interpreter,
  type Move,
  type Run,
  type Wake,
} from './move';
import type { ResultInput } from './input';
import type { Outcome, Seed, Waiting } from './run';
import type { Attempt, Call, FiredStep, StepsState } from './state';

/** Runs a step flow: each result is tried against the steps that have not fired yet. */
export class StepInterpreter implements Interpreter {
  constructor(private readonly run: Run<StepFlow>) {}

  private get steps(): StepsState {
    return (this.run.state.steps ??= { fired: [], failures: [] });
  }

  begin({ trigger, steps = [] }: Seed): void {
    this.steps.trying = { position: trigger?.position ?? 0, steps: steps.map((step) => ({ ...step })) };
  }

  rewind(results: ResultInput[]): void {
    this.steps.failures = [];
    for (const fired of this.steps.fired) {
      const call = adoptResult(this.run, fired.call, results);
      if (!call && (fired.failed ?? fired.call)) fired.isDue = true;
      Object.assign(fired, { call, failed: undefined });
    }
  }

  ready(): Move | undefined {
    const { trying, fired } = this.steps;
    const due = fired.find(({ isDue }) => isDue);
    if (due) {
      const { callee, place } = this.site(due.index);
      return { label: describeCallee(callee), place, sends: true, work: () => this.fireAgain(due) };
    }
    if (!trying) return this.calls().length > 0 ? undefined : { label: 'end', work: () => this.end() };
    const [next] = trying.steps;
    if (!next) return { label: 'no more steps to try', work: () => this.finishAttempt(trying) };

    const step = this.step(next.index);
    const place = { step: step.id };
    // A step that may not fire is tested in a move of its own, so that only a real command is shown as sent.
    if (next.context === undefined && (step.event.where !== undefined || step.event.packLabels)) {
      return { label: `test step ${step.id}`, place, work: () => this.tryStep(trying, next, false) };
    }
    return { label: describeCallee(step), place, sends: true, work: () => this.tryStep(trying, next, true) };
  }

  wakes(): Wake[] {
    return this.calls().flatMap(({ fired, call }) =>
      callWakes(this.run, this.site(fired.index), call, (end) => this.onResult(fired, end)),
    );
  }

  waitingFor(): Waiting[] {
    return this.calls().map(({ fired, call }) => describeCall(this.site(fired.index), call));
  }

  stop(outcome: Outcome): never {
    throw new RunEnd(outcome);
  }

  *release(): Work<string[]> {
    const calls = this.calls();
    for (const { fired, call } of calls) {
      yield* cancelCall(this.run, call);
      fired.call = undefined;
    }
    return calls.flatMap(({ call }) => call.childId ?? []);
  }

  private *tryStep(attempt: Attempt, candidate: Attempt['steps'][number], fire: boolean): Work {
    const { id, event: pattern } = this.step(candidate.index);
    attempt.steps.shift();
    try {
      const scope = { context: this.contextOf(attempt.parent), event: attempt.position };
      const needsTest = pattern.context ?? pattern.packLabels ?? pattern.where;
      const context =
        candidate.context ?? (needsTest ? (yield* ask('test', { pattern, scope })).context : []);
      if (context === undefined) return;
      if (fire) yield* this.fire(attempt, candidate.index, context);
      else attempt.steps.unshift({ ...candidate, context });
    } catch (error) {
      if (!(error instanceof FailedQuestion)) throw error;
      const cancelled = cancelBehind(this.run, error);
      if (cancelled) throw new RunEnd(cancelled);
      const message = `Step ${id} did not fire: ${error.message}`;
      yield* record(this.run, { step: id }, { type: 'error', message, event: attempt.position });
    }
  }

  private *fire(attempt: Attempt, index: number, added: NewContext): Work {
    const { run, steps } = this;
    const { parent, position } = attempt;
    const context = checkedContext(run, added, (own) => [
      ...steps.fired.flatMap((step) => step.context),
      ...own,
    ]);
    const { call } = yield* beginCall(run, this.site(index), {
      scope: { context: merged(this.contextOf(parent), context), event: position },
      prepared: parent === undefined ? index : undefined,
    });
    steps.fired.push({ index, parent, context, event: position, call });
    run.state.context = merged(run.state.context, context);
    attempt.failure = undefined;
  }

  private *fireAgain(fired: FiredStep): Work {
    const scope = { context: this.contextOf(fired.index), event: fired.event };
    fired.call = (yield* beginCall(this.run, this.site(fired.index), { scope })).call;
    fired.isDue = undefined;
  }

  private onResult(source: FiredStep, { position, packName, name, failure }: CallEnd): undefined {
    source.call = undefined;
    const fired = new Set(this.steps.fired.map(({ index }) => index));
    const finished = new Set(
      this.steps.fired.filter(({ call }) => !call).map(({ index }) => this.step(index).id),
    );
    const candidates = [...this.run.flow.steps.entries()].filter(
      ([index, { event, dependsOn }]) =>
        event.name === name &&
        event.packName === packName &&
        !fired.has(index) &&
        (!dependsOn || dependsOn.some((id) => finished.has(id))),
    );
    this.steps.trying = {
      position,
      parent: source.index,
      steps: candidates.map(([index]) => ({ index })),
      failure: failure && `Step ${this.step(source.index).id}: ${failure}`,
    };
  }

  private finishAttempt({ failure, parent }: Attempt): undefined {
    const source = this.steps.fired.find(({ index }) => index === parent);
    if (failure !== undefined && source) {
      this.steps.failures.push(failure);
      source.failed = true;
    }
    this.steps.trying = undefined;
  }

  private end(): never {
    const { failures } = this.steps;
    throw new RunEnd(
      failures.length > 0 ? { status: 'failed', error: failures.join('\n') } : { status: 'completed' },
    );
  }

  private contextOf(index: number | undefined): Entries {
    const fired = this.steps.fired.find((step) => step.index === index);
    return fired ? merged(this.contextOf(fired.parent), fired.context) : [];
  }

  private calls(): { fired: FiredStep; call: Call }[] {
    return this.steps.fired.flatMap((fired) => (fired.call ? [{ fired, call: fired.call }] : []));
  }

  private site(index: number): CallSite {
    const step = this.step(index);
    return { callee: step, place: { step: step.id } };
  }

  private step(index: number): Step {
    const step = this.run.flow.steps[index];
    if (!step) throw new Error(`Flow ${this.run.flow.name} has no step ${index}.`);
    return step;
  }
}
