import { parseDuration } from '../../src/engine/duration';
import { playTurn } from '../../src/engine/turn';
import { readFlow } from '../../src/language';
import { Simulation, type SimulationOptions } from '../../src/simulator/simulation';
import type { Limits } from '../../src/rules';
import { retryRun } from '../../src/rules/runs/again';
import { readSettings } from '../../src/settings';

export const EPOCH = Date.UTC(2030, 0, 1);

function compile(source: string | object) {
  const { flow, diagnostics } = readFlow(typeof source === 'string' ? source : JSON.stringify(source));
  if (!flow) throw new Error(diagnostics.map(({ line, message }) => `${line}: ${message}`).join('\n'));
  return flow;
}

const asJson = (value: unknown) => JSON.parse(JSON.stringify(value));

type StageOptions = Partial<Omit<SimulationOptions, 'limits'>> & { limits?: Partial<Limits> };

/** A simulation with one pack, `P`, and a line of text for each thing that can happen to it. */
export class Stage {
  readonly simulation: Simulation;
  private working = true;

  constructor(flows: (string | object)[], { limits, ...options }: StageOptions = {}) {
    this.simulation = new Simulation({
      time: EPOCH,
      random: () => 0.5,
      limits: { ...readSettings({}), ...limits },
      onTurn({ flow, before, after, reply }) {
        playTurn(flow, before, [], reply);
        if (JSON.stringify(before) !== JSON.stringify(after)) expect(asJson(before)).toEqual(asJson(after));
      },
      ...options,
    });
    for (const flow of flows) this.simulation.upload(compile(flow));
  }

  get ledger() {
    return this.simulation.ledger;
  }

  get runs() {
    return [...this.ledger.runRecords.values()];
  }

  get run() {
    return this.runs[0]!;
  }

  get actions() {
    return [...this.ledger.actionRecords.values()];
  }

  get questions() {
    return [...this.ledger.questions.records.values()];
  }

  history(type: string, run = this.run) {
    return (this.ledger.histories.get(run.id) ?? [])
      .filter((entry) => entry.type === type)
      .map(({ message }) => message);
  }

  /** Of all runs, the oldest run's first. */
  get traces() {
    return this.runs.flatMap((run) => this.history('trace', run));
  }

  /** Each action as `Name:STATE`. */
  get commands() {
    return this.actions.map(({ name, states }) => `${name}:${states.at(-1)!.value}`);
  }

  /**
   * Plays cues that are separated by `;`.
   * `A {json}` sends an event; `+5m` moves the clock; `start NAME {json}`; `cancel N`; `force`; `retry N`;
   * `answer CHOICE N` answers a question; `take Cmd`;
   * `Cmd=Result {json}` takes a command, if need be, and answers it; `down` and `up` stop and start the workers.
   */
  async play(cues: string) {
    for (const cue of cues.split(';').filter((each) => each.trim())) {
      await this.perform(cue.trim());
      if (this.working) expect(await this.simulation.settle()).toBe(true);
    }
    return this;
  }

  private async perform(cue: string): Promise<unknown> {
    const { simulation } = this;
    const [, word = '', rest] = /^(\S+)(?: (.*))?$/s.exec(cue)!;
    const pack = { id: 'P', name: 'P', labels: [['env', 'prod']] as [string, string][] };
    if (word === 'down' || word === 'up') return (this.working = word === 'up');
    if (word === 'cancel') return simulation.cancel(this.runs[Number(rest ?? 0)]!.id);
    if (word === 'force') return simulation.cancel(this.run.id, true);
    if (word === 'retry') return simulation.apply((env) => retryRun(env, this.runs[Number(rest ?? 0)]!));
    if (word === 'answer') {
      const [choice, index] = rest?.split(' ') ?? [];
      const question = index === undefined ? simulation.questions()[0] : this.questions[Number(index)];
      return simulation.answerQuestion(question!.id, { choice });
    }
    if (word === 'take') return this.take(rest!);
    if (word === 'start') {
      const [, flow = 'main', input] = /^(\w+)?\s*(.+)?$/s.exec(rest ?? '')!;
      return simulation.start(flow, input);
    }
    if (word.startsWith('+')) {
      const milliseconds = parseDuration(word.slice(1))!;
      if (this.working) return simulation.advance(milliseconds);
      this.ledger.log.raiseClock(simulation.now + milliseconds);
      return;
    }
    const [name = '', result] = word.split('=');
    if (result === undefined) return simulation.send(pack, { name, payload: rest });
    const taken = this.actions.find(
      (action) =>
        action.name === name &&
        action.states.some(({ value }) => value === 'PENDING') &&
        (action.result === undefined || action.timedOut),
    );
    return simulation.answer(pack, (taken ?? (await this.take(name))).id, { name: result, payload: rest });
  }

  private async take(name: string) {
    const action = this.simulation.offered().find((offered) => offered.name === name);
    if (!action) throw new Error(`No ${name} is on offer. There are: ${this.commands.join(', ')}`);
    await this.simulation.take(action);
    return action;
  }
}

// Shorthands for writing flows of pack `P`.
export const on = (name: string, pattern = {}) => ({ packName: 'P', name, ...pattern });
export const caught = (name: string, siblings = {}, pattern = {}) => ({
  catch: on(name, pattern),
  ...siblings,
});
export const command = (name: string, siblings = {}, details = {}) => ({
  command: on(name, details),
  ...siblings,
});
export const trace = (message: string) => ({ trace: message });
export const says = (message: string) => ({ then: [trace(message)] });
export const script = (body: unknown[], top = {}) => ({ name: 'main', trigger: on('Go'), do: body, ...top });

interface Case {
  name: string;
  do: unknown[];
  top?: object;
  others?: object[];
  limits?: Partial<Limits>;
  /** After `Go`, unless it begins with `!`. */
  cues?: string;
  traces?: string[];
  /** Of the first run. @default 'completed' */
  status?: string;
  statuses?: string[];
  error?: RegExp;
  commands?: string[];
  check?: (stage: Stage) => void;
}

/** Plays each case twice: as the server would, and with turns and pages cut as short as they can be. */
export function playCases(cases: Case[]) {
  test.each(cases)('$name', async ({ cues = '', limits, status = 'completed', ...expected }) => {
    for (const cutting of [{}, { pageSize: 1, mustYield: () => true }]) {
      const flows = [script(expected.do, expected.top), ...(expected.others ?? [])];
      const stage = await new Stage(flows, { limits, ...cutting }).play(
        cues.startsWith('!') ? cues.slice(1) : `Go;${cues}`,
      );
      if (expected.error) expect(stage.run.outcome?.error).toMatch(expected.error);
      else if (status !== 'cancelled' && !expected.statuses) expect(stage.run.outcome?.error).toBeUndefined();
      if (expected.traces) expect(stage.traces).toEqual(expected.traces);
      if (expected.statuses) expect(stage.runs.map((run) => run.status)).toEqual(expected.statuses);
      else expect(stage.run.status).toBe(status);
      if (expected.commands) expect(stage.commands).toEqual(expected.commands);
      expected.check?.(stage);
      const live = new Set(stage.ledger.liveRuns().map(({ id }) => id));
      const holders = [
        ...stage.ledger.inputs.keys(),
        ...[...stage.ledger.waitRecords.values()].map(({ runId }) => runId),
      ];
      expect(holders.filter((id) => !live.has(id))).toEqual([]);
    }
  });
}
