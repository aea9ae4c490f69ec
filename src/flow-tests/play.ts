import type { ActionRecord, RunRecord } from '../ledger/records';
import { Refusal } from '../rules';
import { parseStored } from '../rules/rendering/values';
import { toJsonValue } from '../template';
import { commandDifferences, type Difference, differences, runDifferences } from './differences';
import type { ExpectedCommand, ExpectedRun, FlowTest, Reply, RunChoice, TestStep } from './flow-test';
import { packOf, Sandbox, type SandboxOptions } from './sandbox';
import { describeSituation } from './situation';

export interface Failure {
  /** The line of the step; of the test, if it failed at its end. */
  line: number;
  message: string;
  differences: Difference[];
  /** What the runs were waiting for, and whatever else may explain it. One line each. */
  situation: string[];
}

type StepOf<Type extends TestStep['type']> = TestStep & { type: Type };

/** How many deadlines one `wait` may pass. */
const MOST_DEADLINES = 50_000;

class Unmet extends Error {
  constructor(
    message: string,
    readonly differences: Difference[] = [],
  ) {
    super(message);
  }
}

/** Plays a test on the production rules and interpreter. Undefined means that it passed. */
export async function playTest(test: FlowTest, options: SandboxOptions): Promise<Failure | undefined> {
  const sandbox = new Sandbox(test, options);
  const player = new Player(sandbox);
  let { line } = test;
  try {
    for (const step of test.steps) {
      ({ line } = step);
      await player.play(step);
    }
    ({ line } = test);
    player.finish();
    return undefined;
  } catch (error) {
    if (!(error instanceof Unmet || error instanceof Refusal)) throw error;
    const found = error instanceof Unmet ? error.differences : [];
    return { line, message: error.message, differences: found, situation: await describeSituation(sandbox) };
  }
}

export class Player {
  private readonly taken: ActionRecord[] = [];
  /** The log positions of the events that the test has sent or expected. */
  private readonly knownEvents = new Set<number>();
  private readonly failuresExpected = new Set<string>();

  constructor(private readonly sandbox: Sandbox) {}

  async play(step: TestStep): Promise<void> {
    await this.perform(step);
    if (!(await this.sandbox.simulation.settle()))
      throw new Unmet('The flows never come to rest after this step.');
  }

  /** What a test has not spoken of must be harmless. A child's failure is its parent's business. */
  finish(): void {
    const failed = this.sandbox
      .runs()
      .find(
        ({ id, status, ancestors }) => status === 'failed' && !ancestors && !this.failuresExpected.has(id),
      );
    if (failed) throw new Unmet(`Run ${failed.id} failed. If it should, expect its "status" or "error".`);
    const [left] = this.sandbox.simulation.offered();
    if (left) throw new Unmet(`The test ends without expecting the command ${left.packName}.${left.name}.`);
  }

  private async perform(step: TestStep): Promise<void> {
    const { sandbox } = this;
    const { simulation } = sandbox;
    switch (step.type) {
      case 'send': {
        const { event, payload, createdAt } = step;
        sandbox.lastEvent = await simulation.send(packOf(event), { name: event.name, payload, createdAt });
        this.knownEvents.add(sandbox.lastEvent.position);
        return;
      }
      case 'start':
        return this.start(step);
      case 'expectCommand':
        await this.take(step.command);
        return step.reply && this.answer(this.taken.length - 1, step.reply);
      case 'answer':
        return this.answer(step.to, step.reply);
      case 'wait':
        if (await simulation.advance(step.milliseconds, MOST_DEADLINES)) return;
        throw new Unmet(
          `This wait passes more than ${MOST_DEADLINES} deadlines. Shorten it, or split it up.`,
        );
      case 'cancel':
        return simulation.cancel(this.choose(step.run).id, step.force);
      case 'expectNoCommand': {
        const [command] = simulation.offered();
        if (!command) return;
        throw new Unmet(`Expected no command, but there is ${command.packName}.${command.name}.`);
      }
      case 'expectQuestion': {
        const { id } = firstFitting('open question', simulation.questions(), ({ title }) =>
          differences('title', step.title, title),
        );
        return step.answer && simulation.answerQuestion(id, step.answer);
      }
      case 'expectEvent':
        this.checkEvent(step);
        return;
      case 'expectItem': {
        const item = await simulation.sources.item(step.key);
        const found = differences('value', step.value, item === undefined ? undefined : toJsonValue(item));
        if (found.length > 0) throw new Unmet(`The item ${step.key} is not as expected.`, found);
        return;
      }
      case 'expectRun':
        return this.checkRun(step.run);
      case 'expectRuns': {
        const [expected, actual] = [String(step.count), String(sandbox.runs(step.flow).length)];
        if (actual === expected) return;
        throw new Unmet(`Flow ${step.flow} has another number of runs.`, [
          { path: 'runs', expected, actual },
        ]);
      }
    }
  }

  private async start({ flow, input, refused }: StepOf<'start'>): Promise<void> {
    try {
      await this.sandbox.simulation.start(flow, input);
    } catch (error) {
      if (!(error instanceof Refusal)) throw error;
      // To be skipped is an outcome that `expectRuns` can check.
      if (refused === undefined ? error.code === 'skipped' : error.message.includes(refused)) return;
      throw error;
    }
    if (refused !== undefined) throw new Unmet('The start is not refused.');
  }

  private take(expected: ExpectedCommand): Promise<void> {
    const { sandbox } = this;
    const { packName, name } = expected;
    const action = firstFitting(
      `command ${packName}.${name}`,
      sandbox.simulation.offered().filter((each) => each.packName === packName && each.name === name),
      (each) => commandDifferences(expected, sandbox.seeCommand(each)),
    );
    this.taken.push(action);
    return sandbox.simulation.take(action);
  }

  private checkEvent({ event: { packName, name }, payload }: StepOf<'expectEvent'>): void {
    const { position } = firstFitting(
      `event ${packName}.${name}`,
      [...this.sandbox.simulation.ledger.entries.values()].filter(
        (entry) =>
          entry.pack.name === packName && entry.name === name && !this.knownEvents.has(entry.position),
      ),
      (entry) => differences('payload', payload, parseStored(entry.payload)),
    );
    this.knownEvents.add(position);
  }

  private async answer(index: number, reply: Reply): Promise<void> {
    const action = this.taken[index];
    if (!action) throw new Error(`The test has taken no command ${index}.`);
    await this.sandbox.simulation.answer(packOf(action), action.id, reply);
  }

  private async checkRun(expected: ExpectedRun): Promise<void> {
    const run = this.choose(expected);
    const found = runDifferences(expected, await this.sandbox.seeRun(run));
    if (found.length > 0) throw new Unmet(`Run ${run.id} is not as expected.`, found);
    if (expected.status === 'failed' || expected.error !== undefined) this.failuresExpected.add(run.id);
  }

  private choose({ flow, number = 0 }: RunChoice): RunRecord {
    const runs = this.sandbox.runs(flow);
    const run = runs.at(number - 1);
    if (run) return run;
    throw new Unmet(`Flow ${flow} has no run${runs.length > 0 ? ` ${number}, only ${runs.length}` : ''}.`);
  }
}

/** The oldest candidate that fits. Failing that, it reports the one that comes closest. */
function firstFitting<Candidate>(
  what: string,
  candidates: Candidate[],
  compare: (candidate: Candidate) => Difference[],
): Candidate {
  let closest: Difference[] | undefined;
  for (const candidate of candidates) {
    const found = compare(candidate);
    if (found.length === 0) return candidate;
    if (found.length < (closest?.length ?? Infinity)) closest = found;
  }
  throw closest ? new Unmet(`The ${what} is not as expected.`, closest) : new Unmet(`There is no ${what}.`);
}
