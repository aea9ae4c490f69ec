import type { Unanswered } from '../api/backtest';
import { shorten } from '../engine/context';
import type { Flow } from '../engine/flow';
import type { ActionRecord, LogEntry, RunRecord } from '../ledger/records';
import { stateOf } from '../rules/actions';
import { broadcast, type IncomingEvent } from '../rules/events/accept';
import { putOff } from '../rules/put-off';
import { OUTPUT } from '../rules/rendering/variables';
import { Simulation, type SimulationOptions } from '../simulator/simulation';
import * as acts from './acts';
import { Cast, randomFrom } from './cast';
import type { Comparison, Side } from './comparison';
import { forget } from './forgetting';
import { abandon, answerAgain, cancelOf, startAgain } from './happenings';
import type { Happening, Past } from './past';
import { Planner } from './planner';
import { dueTime, lagOfEnd } from './results';

export interface ReplayOptions extends Pick<SimulationOptions, 'limits' | 'templateLimits' | 'loadItem'> {
  since: number;
  until: number;
  past: Past;
  comparison: Comparison;
  /** By `Pack.Command`, the result for a command that no real run has sent. */
  answers: ReadonlyMap<string, string>;
  /** The flows that gather events in either version. */
  batching: ReadonlySet<string>;
  /** The run whose whole history is to be kept. */
  recorded?: string;
}

const FEWEST_TO_FORGET = 2000;

export class Runaway extends Error {}

/** Counts runs, and keeps the ids of the first few. */
export class Tally {
  count = 0;
  readonly examples: string[] = [];

  add(runId: string): void {
    if (++this.count <= 3) this.examples.push(runId);
  }
}

/** One version of the flows, played on the past. */
export class Replay {
  readonly simulation: Simulation;
  readonly cast: Cast;
  readonly unanswered = new Map<string, Unanswered>();
  readonly unlikeReal = new Tally();
  /** How many commands got a real result although their input differed. */
  otherInputs = 0;
  private readonly planner = new Planner();
  private readonly playing = new Set<string>();
  private readonly fresh: ActionRecord[] = [];
  /** The real entry that is being played. */
  private cause = { position: undefined as number | undefined, drawn: 0 };
  private readonly restarting: Set<string>;
  private forgetAt = FEWEST_TO_FORGET;

  constructor(
    private readonly side: Side,
    flows: Flow[],
    private readonly options: ReplayOptions,
  ) {
    const { since: time, past, comparison } = options;
    this.restarting = new Set(
      flows.filter(({ concurrency }) => concurrency?.mode === 'restart').map(({ name }) => name),
    );
    const acting = (): string => this.simulation.workflows.acting?.id ?? '';
    this.cast = new Cast(past, (id) => comparison.has(side, id) || this.simulation.ledger.runRecords.has(id));
    this.simulation = new Simulation({
      ...options,
      time,
      random: () => this.random(acting()),
      nameRun: (flow, cause) => this.cast.name(flow, cause, this.simulation.workflows.acting),
      observer: {
        run: (run) => this.see(run),
        action: (action) => {
          this.fresh.push(action);
          if (stateOf(action) === 'NEW') this.note(action.runId, acts.sending(action));
        },
        entry: (entry) => this.seeEntry(entry, acting()),
        question: (question) => this.note(question.runId, acts.asking(question)),
        item: (key, item) => this.note(acting(), acts.storing(key, item)),
      },
    });
    for (const flow of flows) this.simulation.upload(flow);
  }

  async play(happenings: Happening[], until: number): Promise<void> {
    await this.settle();
    for (const { time, position, entry, start } of happenings) {
      await this.advance(time, position);
      this.cast.byHand = start;
      await this.causedBy(entry?.position, () =>
        this.simulation.apply((env) => {
          if (start) return startAgain(env, start);
          if (entry.onlyFor !== undefined) return answerAgain(env, entry);
          const lineage = entry.lineage && { ...entry.lineage, origin: `real ${entry.lineage.origin}` };
          return broadcast(env, env.ledger.log.append(lineage ? { ...entry, lineage } : entry));
        }),
      );
    }
    await this.advance(until, Infinity);
    this.tidy();
  }

  /** Ends the comparison of the runs that are still live. */
  finish(): void {
    for (const id of this.playing) this.close(id, acts.STILL_RUNNING, undefined);
  }

  /** Plays all that comes before this place in the real log. */
  private async advance(time: number, position: number): Promise<void> {
    const { simulation, planner } = this;
    const nextDue = (): number => Math.min(simulation.nextDue, planner.nextDue);
    while (nextDue() <= time) {
      simulation.ledger.log.raiseClock(nextDue());
      await this.settle();
      const due = planner.take(simulation.now, simulation.now < time ? Infinity : position);
      for (const each of due)
        await this.causedBy(Number.isInteger(each.position) ? each.position : undefined, () =>
          each.perform(),
        );
      if (due.length === 0 && simulation.now >= time) break;
    }
    simulation.ledger.log.raiseClock(time);
  }

  private async causedBy(position: number | undefined, work: () => Promise<unknown>): Promise<void> {
    this.cause = { position, drawn: 0 };
    await work();
    this.cause = { position: undefined, drawn: 0 };
    await this.settle();
  }

  private async settle(): Promise<void> {
    do {
      for (const action of this.fresh.splice(0)) await this.planResult(action);
      if (!(await this.simulation.settle()))
        throw new Runaway(
          `The ${this.side} flows keep each other going without a pause, so they cannot be played.`,
        );
    } while (this.fresh.length > 0);
  }

  private async planResult({ id }: ActionRecord): Promise<void> {
    const { simulation } = this;
    const action = await simulation.ledger.actions.get(id);
    if (!action) return;
    const real = this.cast.roles.get(action.runId)?.commands.pair(action);
    if (stateOf(action) !== 'NEW') return;
    await simulation.take(action);
    const given = this.options.answers.get(acts.commandName(action));
    const plan = (time: number, position: number, pack: LogEntry['pack'], event: IncomingEvent): void =>
      this.planner.add(id, time, { position, perform: () => simulation.answer(pack, id, event) });
    const ownPack = { id: action.packName, name: action.packName, labels: action.packLabels };
    if (real?.result) {
      const { result } = real;
      if (real.input !== action.input && !action.secrets) this.otherInputs++;
      const pack = { ...result.pack, labels: [...new Map([...result.pack.labels, ...action.packLabels])] };
      plan(dueTime(real, result.time, simulation.now, action.deadline), result.position, pack, result);
    } else if (!real && given !== undefined) plan(simulation.now, Infinity, ownPack, { name: given });
    else if (!real && action.wait !== undefined) await this.giveUp(action);
  }

  /** Nothing is invented: the whole chain of runs that waits for this command is followed no further. */
  private async giveUp(action: ActionRecord): Promise<void> {
    const { runId, flow, input } = action;
    const { ledger, workflows } = this.simulation;
    const run = ledger.runRecords.get(runId);
    if (!run || !this.playing.has(runId)) return;
    const command = acts.commandName(action);
    const key = JSON.stringify([flow, command]);
    const group = this.unanswered.get(key) ?? {
      flow,
      command,
      runs: 0,
      example: { runId, input: shorten(input, 2000) },
    };
    this.unanswered.set(key, { ...group, runs: group.runs + 1 });
    const chain = [(run.ancestors?.[0] ?? run).id];
    for (const id of chain) chain.push(...(await ledger.runs.liveChildren(id)).map((child) => child.id));
    for (const id of chain) {
      this.close(id, acts.UNFOLLOWED, undefined);
      workflows.drop(id);
    }
    await this.simulation.apply((env) => abandon(env, chain.reverse()));
  }

  private see(run: RunRecord): void {
    const { id, flow, title, ancestors, outcome } = run;
    const { ledger } = this.simulation;
    if (outcome) {
      if (this.playing.has(id)) this.linger(run);
      this.close(id, acts.ending(run, ledger.runValue(id, OUTPUT)), run);
      return;
    }
    if (this.playing.has(id) || run.turns > 0 || run.cancel) return;
    const { real, eventId } = this.cast.roles.get(id) ?? {};
    const rootId = ancestors?.[0]?.id ?? id;
    const cause = ledger.entries.get(run.seed.trigger?.position ?? 0);
    // Results and the events of played flows come when their runs get that far.
    const isPunctual = cause?.kind === 'event' && !cause.lineage && !this.options.batching.has(flow);
    this.playing.add(id);
    this.options.comparison.begin(this.side, {
      runId: id,
      flow,
      isReal: real !== undefined,
      rootId,
      isPunctual,
      eventId,
      title,
    });
    if (ancestors) this.note(ancestors.at(-1)?.id ?? '', acts.chaining(run));
    const cancel = real && cancelOf(real);
    if (cancel)
      this.planner.add(id, cancel.time, {
        position: cancel.position,
        perform: () => this.simulation.cancel(id, cancel.force),
      });
  }

  /** Whether the next run of a key is skipped, and when it leaves the queue, turns on how soon a worker ended this one. */
  private linger(run: RunRecord): void {
    const { id, flow, startKey: key, freedKey } = run;
    const { real } = this.cast.roles.get(id) ?? {};
    const lag = real && lagOfEnd(real);
    if (lag === undefined || key === undefined || !freedKey || this.restarting.has(flow)) return;
    const { lingering } = this.simulation.ledger.admission;
    lingering.set(id, run);
    const free = (): Promise<void> =>
      this.simulation.apply(({ ledger }) => {
        lingering.delete(id);
        putOff(ledger, { type: 'keyFreed', flow, key });
        return Promise.resolve();
      });
    // It comes between two entries of the real log.
    this.planner.add(`key ${id}`, this.simulation.now + lag, {
      position: (real?.run.freedKey?.position ?? 0) + 0.5,
      perform: free,
    });
  }

  private seeEntry(entry: LogEntry, acting: string): void {
    if (entry.emittedBy === acting) this.note(acting, acts.emitting(entry));
    else if (this.cause.position !== undefined)
      this.cast.realPositions.set(entry.position, this.cause.position);
    // What follows from it, such as the end of a run, is not that entry.
    this.cause.position = undefined;
  }

  private close(id: string, act: Omit<acts.Deed, 'time'>, ended: RunRecord | undefined): void {
    if (!this.playing.delete(id)) return;
    this.options.comparison.add(this.side, id, { time: this.simulation.now, ...act }, true);
    const { real, commands } = this.cast.roles.get(id) ?? {};
    const outcome = (real?.run.endedAt ?? Infinity) <= this.options.until ? real?.run.outcome : undefined;
    const endsAlike =
      outcome?.status === ended?.outcome?.status && outcome?.result === ended?.outcome?.result;
    if (!real || act.type === 'unfollowed' || !endsAlike || (ended && !commands?.allPaired))
      this.unlikeReal.add(id);
  }

  private note(runId: string, act: Omit<acts.Deed, 'time'>): void {
    this.options.comparison.add(this.side, runId, { time: this.simulation.now, ...act });
  }

  /** Each run has its own series, so that a run which only one side has changes nothing for the others. */
  private random(runId: string): number {
    const role = this.cast.roles.get(runId);
    return randomFrom(role ? `${runId} ${role.drawn++}` : `${this.simulation.now} ${this.cause.drawn++}`);
  }

  private tidy(): void {
    const { ledger, warnings } = this.simulation;
    const size = (): number => ledger.entries.size + ledger.runRecords.size;
    if (size() < this.forgetAt) return;
    const kept = { actions: this.planner.names, root: this.options.recorded };
    forget(ledger, this.simulation.flows, kept);
    for (const id of this.cast.roles.keys()) if (!this.playing.has(id)) this.cast.roles.delete(id);
    const { realPositions } = this.cast;
    for (const position of realPositions.keys())
      if (!ledger.entries.has(position)) realPositions.delete(position);
    warnings.length = 0;
    this.forgetAt = 2 * size() + FEWEST_TO_FORGET;
  }
}
