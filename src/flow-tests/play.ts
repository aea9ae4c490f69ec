import type { ActionRecord, RunRecord } from '../ledger/records';
import { Refusal } from '../rules';
import { commandDifferences, type Difference, runDifferences } from './differences';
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
    const differences = error instanceof Unmet ? error.differences : [];
    return { line, message: error.message, differences, situation: await describeSituation(sandbox) };
  }
}

export class Player {
  private readonly taken: ActionRecord[] = [];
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
        return;
      }
      case 'start':
        await simulation.start(step.flow, step.input).catch((error: unknown) => {
          // To be skipped is an outcome that `expectRuns` can check.
          if (!(error instanceof Refusal && error.code === 'skipped')) throw error;
        });
        return;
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
        return simulation.cancel(this.choose(step.run).id);
      case 'expectNoCommand': {
        const [command] = simulation.offered();
        if (!command) return;
        throw new Unmet(`Expected no command, but there is ${command.packName}.${command.name}.`);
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

  /** Takes the oldest command that fits. Failing that, it reports the one that comes closest. */
  private async take(expected: ExpectedCommand): Promise<void> {
    const { simulation } = this.sandbox;
    let closest: Difference[] | undefined;
    for (const action of simulation.offered()) {
      if (action.packName !== expected.packName || action.name !== expected.name) continue;
      const differences = commandDifferences(expected, this.sandbox.seeCommand(action));
      if (differences.length === 0) {
        this.taken.push(action);
        return simulation.take(action);
      }
      if (differences.length < (closest?.length ?? Infinity)) closest = differences;
    }
    const name = `${expected.packName}.${expected.name}`;
    throw closest
      ? new Unmet(`The command ${name} is not as expected.`, closest)
      : new Unmet(`There is no command ${name}.`);
  }

  private async answer(index: number, reply: Reply): Promise<void> {
    const action = this.taken[index];
    if (!action) throw new Error(`The test has taken no command ${index}.`);
    await this.sandbox.simulation.answer(packOf(action), action.id, reply);
  }

  private async checkRun(expected: ExpectedRun): Promise<void> {
    const run = this.choose(expected);
    const differences = runDifferences(expected, await this.sandbox.seeRun(run));
    if (differences.length > 0) throw new Unmet(`Run ${run.id} is not as expected.`, differences);
    if (expected.status === 'failed' || expected.error !== undefined) this.failuresExpected.add(run.id);
  }

  private choose({ flow, number = 0 }: RunChoice): RunRecord {
    const runs = this.sandbox.runs(flow);
    const run = runs.at(number - 1);
    if (run) return run;
    throw new Unmet(`Flow ${flow} has no run${runs.length > 0 ? ` ${number}, only ${runs.length}` : ''}.`);
  }
}
