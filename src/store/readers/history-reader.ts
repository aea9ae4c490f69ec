import { sql } from 'kysely';
import type { Moment } from '../../engine/moment';
import type { History, PastCommand, PastRun } from '../../ledger/history';
import type { LogPage, Topic } from '../../ledger/ledger';
import type { ActionRecord, DatastoreItem, LogEntry, RunRecord } from '../../ledger/records';
import { currentTime } from '../../clock';
import { chunksOf } from '../chunks';
import { decode, keyOf } from '../keys';
import { getItem } from '../ledger/items';
import { toEntry } from '../ledger/log';
import type { Database } from '../schema';

// Pages are small, since SQLite reads them on the thread that also serves live flows.
const EVENTS_AT_ONCE = 250;
const RUNS_AT_ONCE = 50;
const PAGE_CHARACTERS = 4_000_000;
const OWN_PACKS = ['Catchflow', 'Flows'];

/** The past, for a backtest. Reading takes no lock. */
export class HistoryReader implements History {
  constructor(private readonly database: Database) {}

  async events({ packName, name }: Topic, from: Moment): Promise<LogPage> {
    const after = this.database
      .selectFrom('events')
      .where('topic', '=', keyOf(packName, name))
      .where(sql<boolean>`(time, position) > (${from.time}, ${from.position})`)
      .orderBy('time')
      .orderBy('position');
    const sizes = await after.select('size').limit(EVENTS_AT_ONCE).execute();
    let characters = 0;
    const count = sizes.filter(({ size }) => (characters += size) - size < PAGE_CHARACTERS).length;
    const rows =
      count === 0 ? [] : await after.select(['position', 'time', 'data', 'payload']).limit(count).execute();
    return { entries: rows.map(toEntry), last: count === sizes.length && count < EVENTS_AT_ONCE };
  }

  async runs(flow: string, since: number, after?: number): Promise<{ runs: PastRun[]; next?: number }> {
    const rows = await this.database
      .selectFrom('runs')
      .select(['seq', 'parent_id', 'data'])
      .where('flow_key', '=', keyOf(flow))
      .where('seq', '>', after ?? (await this.lastRunBefore(since)))
      .orderBy('seq')
      .limit(RUNS_AT_ONCE)
      .execute();
    const roots = rows.filter((row) => row.parent_id === null).map(({ data }) => decode<RunRecord>(data));
    return { runs: await this.withPast(roots), next: rows[RUNS_AT_ONCE - 1]?.seq };
  }

  item(key: string): Promise<DatastoreItem | undefined> {
    return getItem(this.database, key, currentTime());
  }

  /** The time of the oldest event or flow version that is kept. */
  async begins(): Promise<number | undefined> {
    const versions = this.database.selectFrom('flow_versions');
    const { time } = await versions
      .select((row) => row.fn.min<number | null>('created_at').as('time'))
      .executeTakeFirstOrThrow();
    const first = await this.database
      .selectFrom('events')
      .select('time')
      .orderBy('position')
      .limit(1)
      .executeTakeFirst();
    return first && time !== null ? Math.min(first.time, time) : (first?.time ?? time ?? undefined);
  }

  private async withPast(runs: RunRecord[]): Promise<PastRun[]> {
    if (runs.length === 0) return [];
    const past = new Map(runs.map((run): [string, PastRun] => [run.id, { run, commands: [], children: [] }]));
    for (const ids of chunksOf([...past.keys()])) {
      for (const [runId, command] of await this.commandsOf(ids)) past.get(runId)?.commands.push(command);
      const children = this.database.selectFrom('runs').select(['seq', 'data']).where('parent_id', 'in', ids);
      const rows = (await children.execute()).sort((a, b) => a.seq - b.seq);
      for (const child of await this.withPast(rows.map(({ data }) => decode<RunRecord>(data))))
        past.get(child.run.ancestors?.at(-1)?.id ?? '')?.children.push(child);
    }
    await this.addCauses([...past.values()].filter(({ run }) => !run.ancestors));
    return [...past.values()];
  }

  private async commandsOf(runIds: string[]): Promise<[runId: string, PastCommand][]> {
    const actions = this.database
      .selectFrom('actions')
      .select(['seq', 'data', 'input'])
      .where('run_id', 'in', runIds);
    const rows = (await actions.execute()).sort((a, b) => a.seq - b.seq);
    const sent = rows.map(({ data, input }) => ({ ...decode<ActionRecord>(data), input }));
    const results = await this.entries(sent.map(({ result, timedOut }) => (timedOut ? undefined : result)));
    return sent.map(({ runId, packName, name, stepId, input, deadline, cause, states, result = 0 }) => [
      runId,
      {
        packName,
        name,
        stepId,
        input,
        deadline,
        sentAt: cause.time,
        queuedAt: states[0]?.time ?? 0,
        result: results.get(result),
      },
    ]);
  }

  private async addCauses(roots: PastRun[]): Promise<void> {
    const byHand = roots.filter(({ run }) => run.byHand ?? !run.seed.trigger);
    const needy = roots.filter(
      ({ run }) => run.byHand ?? OWN_PACKS.includes(run.seed.trigger?.packName ?? ''),
    );
    const triggers = await this.entries(needy.map(({ run }) => run.seed.trigger?.position));
    for (const past of needy) past.trigger = triggers.get(past.run.seed.trigger?.position ?? 0);
    if (byHand.length === 0) return;
    const inputs = await this.database
      .selectFrom('run_values')
      .select(['run_id', 'value'])
      .where(
        'run_id',
        'in',
        byHand.map(({ run }) => run.id),
      )
      .where('name', '=', 'input')
      .execute();
    for (const past of byHand) past.input = inputs.find((row) => row.run_id === past.run.id)?.value;
  }

  private async entries(positions: (number | undefined)[]): Promise<Map<number, LogEntry>> {
    const found = new Map<number, LogEntry>();
    for (const chunk of chunksOf(positions.filter((position) => position !== undefined))) {
      const events = this.database.selectFrom('events').select(['position', 'time', 'data', 'payload']);
      for (const row of await events.where('position', 'in', chunk).execute())
        found.set(row.position, toEntry(row));
    }
    return found;
  }

  /** Runs are numbered in order of time, so this bisects their numbers and needs no index of times. */
  private async lastRunBefore(time: number): Promise<number> {
    const runs = this.database.selectFrom('runs').select(['seq', 'created_at']).limit(1);
    let [low, high] = [0, (await runs.orderBy('seq', 'desc').executeTakeFirst())?.seq ?? 0];
    while (low < high) {
      const middle = Math.ceil((low + high) / 2);
      const run = await runs.where('seq', '>=', middle).orderBy('seq').executeTakeFirst();
      if (run && run.created_at < time) low = run.seq;
      else high = middle - 1;
    }
    return low;
  }
}
