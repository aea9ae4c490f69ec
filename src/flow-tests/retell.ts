import type { ActionRecord } from '../ledger/records';
import type { HistoryEntry } from '../engine/run';
import { Refusal } from '../rules';
import { parseStored } from '../rules/rendering/values';
import { type JsonValue, stringifyJson } from '../template';
import type { ExpectedRun, FlowTest, TestStep } from './flow-test';
import { Player } from './play';
import {
  beginsCleanUp,
  type RecordedEvent,
  type RecordedRun,
  type Recording,
  withDescendants,
} from './recording';
import { Sandbox, type SandboxOptions } from './sandbox';

interface Retelling {
  test: FlowTest;
  /** Values that came out otherwise than they did on the server, and that the test therefore does not check. */
  unchecked: string[];
  /** Where the flow first takes another course than it did on the server. */
  departure?: string;
}

interface Timing {
  origin: number;
  /** Times are rounded down to this, in milliseconds. */
  grain: number;
}

/**
 * Turns a recording into the steps of a test, by playing it. Whole seconds read best, so they are tried first. The
 * last try counts time from the run's first turn, which is right for a run that stood in a queue.
 */
export async function retell(
  recording: Recording,
  blank: FlowTest,
  options: SandboxOptions,
): Promise<Retelling> {
  const { history } = recording.run;
  const createdAt = recording.batchOpenedAt ?? recording.run.createdAt;
  const tell = (timing: Timing): Promise<Retelling> => new Reteller(recording, blank, options, timing).tell();
  const flaws = ({ departure, unchecked }: Retelling): number => (departure ? Infinity : unchecked.length);
  let best = await tell({ origin: createdAt, grain: 1000 });
  for (const origin of [createdAt, history[0]?.time ?? createdAt]) {
    if (flaws(best) === 0) break;
    const next = await tell({ origin, grain: 1 });
    if (flaws(next) < flaws(best)) best = next;
  }
  return best;
}

/** The entries that show which way a run went. The others hold values, or depend on other runs. */
function courseOf(history: HistoryEntry[]): HistoryEntry[] {
  return history.filter(
    (entry) =>
      !['trace', 'warning', 'error', 'failure', 'ended'].includes(entry.type) && !beginsCleanUp(entry),
  );
}

/** An error without the lines that lead to it, which move whenever the flow is edited. */
function causeOf(error = ''): string {
  return error.replace(/^.*\bLine \d+( \([^)]*\))?: /s, '');
}

/** The test of a scheduled run begins this long before the run is due. */
const BEFORE_DUE_MS = 1000;

class Reteller {
  private readonly test: FlowTest;
  private readonly sandbox: Sandbox;
  private readonly player: Player;
  private readonly unchecked = new Set<string>();
  /** The ids that the server's runs and actions have here. */
  private readonly runIds = new Map<string, string>();
  private readonly actionIds = new Map<string, string>();
  private readonly recordedActionIds = new Map<string, string>();
  /** How far each run's course has been paired with the recorded one. */
  private readonly paired = new Map<string, number>();
  private readonly courses: Map<RecordedRun, HistoryEntry[]>;
  private readonly taken = new Map<string, number>();
  private departure?: string;

  constructor(
    private readonly recording: Recording,
    blank: FlowTest,
    options: SandboxOptions,
    private readonly timing: Timing,
  ) {
    this.test = {
      ...blank,
      now: recording.scheduledFor === undefined ? timing.origin : recording.scheduledFor - BEFORE_DUE_MS,
      steps: [],
    };
    this.sandbox = new Sandbox(this.test, options);
    this.player = new Player(this.sandbox);
    this.courses = new Map(withDescendants(recording.run).map((run) => [run, courseOf(run.history)]));
  }

  async tell(): Promise<Retelling> {
    const { run, events, scheduledFor, cancelledAt = Infinity } = this.recording;
    if (run.input !== undefined) await this.act({ line: 0, type: 'start', flow: run.flow, input: run.input });
    if (scheduledFor !== undefined) await this.act({ line: 0, type: 'wait', milliseconds: BEFORE_DUE_MS });
    const cancel = (force?: true): Promise<void> =>
      this.act({ line: 0, type: 'cancel', run: { flow: run.flow, number: 1 }, force });
    for (const event of events.filter(({ time }) => time <= cancelledAt)) await this.deliver(event);
    if (cancelledAt < Infinity) await this.waitUntil(cancelledAt).then(() => cancel());
    for (const event of events.filter(({ time }) => time > cancelledAt)) await this.deliver(event);
    const last = Math.max(...[...this.courses.values()].map((course) => course.at(-1)?.time ?? 0));
    if (this.firstMissing()) await this.waitUntil(last);
    // A run that is still going has missed its cancel, or had its clean-up cut short.
    if (run.status === 'cancelled' && this.sandbox.runs(run.flow)[0]?.status === 'running')
      await cancel(cancelledAt < Infinity || undefined);

    const missing = this.firstMissing();
    this.departure ??= missing && `It never comes to "${missing.message}".`;
    this.test.steps.push({ line: 0, type: 'expectRun', run: await this.expectedRun() });
    return { test: this.test, unchecked: [...this.unchecked], departure: this.departure };
  }

  private async deliver({
    topic,
    time,
    payload: recorded,
    createdAt,
    actionId,
    question,
  }: RecordedEvent): Promise<void> {
    await this.waitUntil(time);
    const payload = recorded && this.translated(recorded);
    if (question !== undefined) return this.answerQuestion(this.translated(question), parseStored(payload));
    const to = this.taken.get(this.actionIds.get(actionId ?? '') ?? '');
    await this.act(
      to === undefined
        ? { line: 0, type: 'send', event: topic, payload, createdAt }
        : { line: 0, type: 'answer', to, reply: { name: topic.name, payload } },
    );
  }

  /** If the flow no longer asks it, or asks otherwise, the answer is left out, and the two courses part. */
  private async answerQuestion(title: string, payload: JsonValue): Promise<void> {
    const [choice, fields, by] = ['choice', 'fields', 'by'].map((key) =>
      (payload as Map<string, JsonValue>).get(key),
    );
    const text = (value: JsonValue | undefined): string | undefined =>
      typeof value === 'string' ? value : undefined;
    const answer = { choice: text(choice), fields: stringifyJson(fields ?? new Map()), by: text(by) };
    if (!this.sandbox.simulation.questions().some((open) => open.title === title)) return;
    await this.act({ line: 0, type: 'expectQuestion', title, answer }).catch((error: unknown) => {
      if (!(error instanceof Refusal)) throw error;
      this.test.steps.pop();
    });
  }

  private async waitUntil(time: number): Promise<void> {
    const { origin, grain } = this.timing;
    const milliseconds =
      (this.recording.scheduledFor ?? origin) +
      Math.floor((time - origin) / grain) * grain -
      this.sandbox.simulation.now;
    if (milliseconds > 0) await this.act({ line: 0, type: 'wait', milliseconds });
  }

  /** Plays a step, and expects every command that comes of it. */
  private async act(step: TestStep): Promise<void> {
    this.test.steps.push(step);
    await this.player.play(step);
    this.pair();
    for (const action of this.sandbox.simulation.offered()) {
      const { packName, name, packLabels } = action;
      const command = { packName, name, packLabels, input: this.expectedInput(action) };
      this.test.steps.push({ line: 0, type: 'expectCommand', command });
      this.taken.set(action.id, this.taken.size);
      await this.player.play({ line: 0, type: 'expectCommand', command });
    }
  }

  /** Goes through both histories side by side, which tells which run or action here stands for which there. */
  private pair(): void {
    const { run: root } = this.recording;
    const first = this.runIds.get(root.id) ?? this.sandbox.runs(root.flow)[0]?.id;
    if (first !== undefined) this.runIds.set(root.id, first);
    for (const [run, recorded] of this.courses) {
      const played = courseOf(
        this.sandbox.simulation.ledger.histories.get(this.runIds.get(run.id) ?? '') ?? [],
      );
      for (let at = this.paired.get(run.id) ?? 0; at < played.length; this.paired.set(run.id, ++at)) {
        const [here, there] = [played[at], recorded[at]];
        // A run that is under way, or was cancelled, may not have come as far.
        if (!here || (!there && run.status !== 'completed' && run.status !== 'failed')) break;
        if (
          here.type !== there?.type ||
          (here.type !== 'child' && here.message !== this.translated(there.message))
        ) {
          this.departure ??= `It comes to "${here.message}", where the run had ${there ? `"${there.message}"` : 'ended'}.`;
          break;
        }
        if (here.childId && there.childId) this.runIds.set(there.childId, here.childId);
        if (here.actionId && there.actionId) {
          this.actionIds.set(there.actionId, here.actionId);
          this.recordedActionIds.set(here.actionId, there.actionId);
        }
      }
    }
  }

  private firstMissing(): HistoryEntry | undefined {
    return [...this.courses].flatMap(([run, course]) => course[this.paired.get(run.id) ?? 0] ?? [])[0];
  }

  /** A pack may have been given a run's id, and have sent it back. */
  private translated(text: string): string {
    return [...this.runIds].reduce((done, [there, here]) => done.replaceAll(there, here), text);
  }

  private expectedInput(action: ActionRecord): JsonValue | undefined {
    const { input } = this.sandbox.seeCommand(action);
    const recorded = this.recording.inputs.get(this.recordedActionIds.get(action.id) ?? '');
    const path = `${action.packName}.${action.name}: input`;
    return (recorded ? this.agreed(path, parseStored(this.translated(recorded)), input) : input) ?? undefined;
  }

  private async expectedRun(): Promise<ExpectedRun> {
    const { flow, status, result, error, output, context, history } = this.recording.run;
    const runs = this.sandbox.runs(flow);
    const always = { flow, number: runs.length > 1 ? 1 : undefined, status, result };
    if (!runs[0]) return always;
    const seen = await this.sandbox.seeRun(runs[0]);
    const isSame = (path: string, recorded: JsonValue, played: JsonValue | undefined): boolean =>
      this.agreed(path, parseStored(this.translated(stringifyJson(recorded))), played) !== undefined;
    const traces = history.flatMap(({ type, message }) => (type === 'trace' ? [message] : []));
    const cause = status === 'failed' ? causeOf(seen.error) : undefined;
    const entries = seen.context.filter(([key, value]) =>
      isSame(`context.${key}`, new Map(context).get(key) ?? null, value),
    );
    return {
      ...always,
      error:
        cause !== undefined && cause !== '' && isSame('error', causeOf(error), cause) ? cause : undefined,
      output:
        output === undefined
          ? undefined
          : this.agreed('output', parseStored(this.translated(output)), seen.output),
      context: entries.length > 0 ? entries : undefined,
      traces: traces.length > 0 && isSame('traces', traces, seen.traces) ? seen.traces : undefined,
      waitingFor: seen.waitingFor.length > 0 ? seen.waitingFor : undefined,
    };
  }

  /** As much of the recorded value as came out the same here. */
  private agreed(path: string, recorded: JsonValue, played: JsonValue | undefined): JsonValue | undefined {
    if (stringifyJson(recorded) === stringifyJson(played ?? null)) return recorded;
    if (recorded instanceof Map && played instanceof Map) {
      return new Map(
        [...recorded].flatMap(([key, value]) => {
          const kept = this.agreed(`${path}.${key}`, value, played.get(key));
          return kept === undefined ? [] : [[key, kept] as const];
        }),
      );
    }
    this.unchecked.add(path);
    return undefined;
  }
}
