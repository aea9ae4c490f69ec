import { parseDuration } from '../../src/engine/duration';
import type { HistoryEntry } from '../../src/engine/run';
import { readFlow } from '../../src/language';
import type { ActionRecord, EventNote, RunRecord } from '../../src/ledger/records';
import * as rules from '../../src/rules';
import { readSettings } from '../../src/settings';
import { Simulation } from '../../src/simulator/simulation';
import { openSite } from '../service/site';
import { connectDirectly } from '../store/records';
import { type Database, describeOnBothDatabases } from '../support/postgres';

export const EPOCH = Date.UTC(2030, 0, 1);
export const PACK = { id: 'P', name: 'P', labels: [] };
export const on = (name: string, pattern = {}) => ({ packName: 'P', name, ...pattern });

export function compile(source: object) {
  const { flow, diagnostics } = readFlow(JSON.stringify(source));
  if (!flow) throw new Error(diagnostics.map(({ message }) => message).join('\n'));
  return flow;
}

/** The rules with one pack, `P`, and a clock that stands still: in the simulator, or on a database. */
export abstract class World {
  abstract readonly now: number;
  abstract upload(...flows: object[]): Promise<void>;
  abstract apply<Result>(work: (env: rules.RuleEnvironment) => Promise<Result>): Promise<Result>;
  abstract pause(flow: string): Promise<unknown>;
  abstract advance(milliseconds: number): Promise<unknown>;
  /** Moves the clock with no process awake. */
  abstract skip(milliseconds: number): void;
  /** Oldest first. */
  abstract runs(flow?: string): Promise<RunRecord[]>;
  abstract history(runId: string): Promise<HistoryEntry[]>;
  abstract notes(position: number): Promise<EventNote[]>;
  abstract untaken(): Promise<ActionRecord[]>;

  /** Applies a rule, and lets all runs act on it. */
  async act<Result>(work: (env: rules.RuleEnvironment) => Promise<Result>) {
    const result = await this.apply(work);
    await this.advance(0);
    return result;
  }

  withRun<Result>(id: string, work: (env: rules.RuleEnvironment, run: RunRecord) => Promise<Result>) {
    return this.act(async (env) => work(env, (await env.ledger.runs.get(id))!));
  }

  async send(name: string, payload: unknown = {}) {
    return (await this.act((env) => rules.acceptEvent(env, PACK, { name, payload: JSON.stringify(payload) })))
      .position;
  }

  async sendEach(name: string, ...payloads: unknown[]) {
    for (const payload of payloads) await this.send(name, payload);
  }

  wait(duration: string) {
    return this.advance(parseDuration(duration)!);
  }

  cancel(id: string, force = false) {
    return this.withRun(id, ({ ledger }, run) =>
      rules.cancelRun(ledger, run, { reason: 'Cancelled through the API.', outside: true, force }),
    );
  }

  /** Takes an action, by default the oldest, and answers it. */
  async answer(name = 'Done', payload: unknown = {}, action?: ActionRecord) {
    const { id } = action ?? (await this.untaken())[0]!;
    await this.act(async (env) => {
      const current = (await env.ledger.actions.get(id))!;
      if (rules.stateOf(current) !== 'NEW') return;
      await rules.moveAction(env.ledger, current, 'PENDING');
      await rules.acceptResult(env, PACK, id, { name, payload: JSON.stringify(payload) });
    });
  }

  async statuses(flow?: string) {
    return (await this.runs(flow)).map(({ status }) => status).join(' ');
  }

  async traces(flow?: string) {
    const histories = await Promise.all((await this.runs(flow)).map(({ id }) => this.history(id)));
    return histories.flat().flatMap(({ type, message }) => (type === 'trace' ? [message] : []));
  }

  /** When each run began, in seconds from the start. */
  async beginnings(flow?: string) {
    return (await this.runs(flow))
      .filter(({ turns }) => turns > 0)
      .map(({ seed }) => (seed.clock.time - EPOCH) / 1000);
  }
}

export class SimulatedWorld extends World {
  private readonly simulation: Simulation;

  constructor(env = {}) {
    super();
    this.simulation = new Simulation({ time: EPOCH, random: Math.random, limits: readSettings(env) });
  }

  get now() {
    return this.simulation.now;
  }

  async upload(...flows: object[]) {
    for (const flow of flows) this.simulation.upload(compile(flow));
    await this.advance(0);
  }

  apply: World['apply'] = (work) => this.simulation.apply(work);
  pause = (flow: string) => this.simulation.pause(flow);
  advance = async (milliseconds: number) => expect(await this.simulation.advance(milliseconds)).toBe(true);
  skip = (milliseconds: number) => this.simulation.ledger.log.raiseClock(this.now + milliseconds);
  runs = async (flow?: string) =>
    [...this.simulation.ledger.runRecords.values()].filter((run) => (flow ?? run.flow) === run.flow);
  history = async (runId: string) => this.simulation.ledger.histories.get(runId) ?? [];
  notes = async (position: number) =>
    this.simulation.ledger.notes.filter((note) => note.position === position);
  untaken = async () => this.simulation.offered();
}

export class StoredWorld extends World {
  now = EPOCH;
  private readonly direct;

  private constructor(readonly site: Awaited<ReturnType<typeof openSite>>) {
    super();
    this.direct = connectDirectly(site.options);
    Date.now = () => this.now;
  }

  static async open(...args: Parameters<typeof openSite>) {
    return new StoredWorld(await openSite(...args));
  }

  async upload(...flows: object[]) {
    for (const flow of flows) {
      const source = JSON.stringify(flow);
      await this.site.service.putFlow({ flow: compile(flow), source, document: source });
    }
    await this.advance(0);
  }

  apply: World['apply'] = (work) => this.site.service.transactions.run(work);
  pause = (flow: string) => this.site.service.control.pauseFlow(flow);
  skip = (milliseconds: number) => void (this.now += milliseconds);
  runs = async (flow?: string) =>
    (await this.site.store.runs.list({ flow }, { limit: 5000 })).items.reverse();
  history = async (runId: string) =>
    (await this.site.store.runs.history(runId, { limit: 1000 })).items.reverse();
  notes = (position: number) => this.site.store.events.notes(position, 1000);

  async untaken() {
    const rows = await this.direct
      .selectFrom('actions')
      .select('id')
      .where('state', '=', 'NEW')
      .orderBy('seq')
      .execute();
    return this.apply(({ ledger }) =>
      Promise.all(rows.map(async ({ id }) => (await ledger.actions.get(id))!)),
    );
  }

  /** Does what the alarm clock, the relay and the workflows would. */
  async advance(milliseconds: number) {
    const { store } = this.site;
    for (const until = this.now + milliseconds; ;) {
      const alarms = await store.control.nextAlarms(1);
      const rows = await this.direct
        .selectFrom('outbox')
        .select(['run_id', 'not_before'])
        .orderBy('id')
        .execute();
      const runs = (await store.runs.list({ status: 'running' }, { limit: 1000 })).items.reverse();
      const due = [
        ...alarms.map((alarm) => ({
          at: alarm.due,
          go: () => this.apply((env) => rules.ringAlarm(env, alarm, -Infinity)),
        })),
        ...runs.map(({ id, waitingFor, notBefore = 0 }) => ({
          at: Math.min(
            ...waitingFor.map((each) => each.until ?? Infinity),
            rows.some((row) => row.run_id === id) ? notBefore : Infinity,
          ),
          go: () => this.site.advance(id),
        })),
      ];
      const ready = due.filter(({ at }) => at <= this.now);
      for (const { go } of ready) await go();
      if (ready.length > 0) continue;
      if (this.now >= until) return;
      this.now = Math.min(until, ...due.map(({ at }) => at));
    }
  }
}

type Open = (flows: object[], env?: Record<string, string>) => Promise<World>;

/** One suite in the simulator, on SQLite and on PostgreSQL. */
export function describeEverywhere(title: string, suite: (open: Open) => void) {
  const opener =
    (database?: Database): Open =>
    async (flows, env) => {
      const world = database ? await StoredWorld.open(database, env) : new SimulatedWorld(env);
      await world.upload(...flows);
      return world;
    };
  describe(`${title} in the simulator`, () => suite(opener()));
  describeOnBothDatabases(title, (database) => suite(opener(database)));
}
