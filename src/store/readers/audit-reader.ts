import { sql } from 'kysely';
import type { Entries } from '../../engine/flow';
import { hasLabels } from '../../engine/labels';
import type { ActionRecord, LogEntry } from '../../ledger/records';
import { toAction } from '../ledger/actions';
import { decode, keyOf } from '../keys';
import { getEntry } from '../ledger/log';
import type { Database } from '../schema';

/** All of it must hold for one and the same action. */
export interface AuditFilter {
  flow?: string | undefined;
  stepId?: string | undefined;
  packName?: string | undefined;
  name?: string | undefined;
  packLabels?: Entries;
}

/** Either entry is absent if there was none, or if the log no longer has it. */
export interface AuditedAction {
  action: ActionRecord;
  trigger: LogEntry | undefined;
  result: LogEntry | undefined;
}

interface Activity {
  run_id: string;
  updated_at: number;
  seq: number;
}

interface Kind extends Activity {
  kind_key: string;
  flow_key: string;
  step_key: string;
  pack_key: string;
  name_key: string;
  labels: string;
}

/** The latest action of each kind. It hops down the index from kind to kind, past all the others. */
const KINDS = sql<Kind>`
  with recursive kinds (kind_key) as (
    select max(kind_key) from actions where kind_key is not null
    union all
    select (select max(kind_key) from actions where kind_key < kinds.kind_key)
    from kinds where kinds.kind_key is not null
  )
  select actions.kind_key, flow_key, step_key, pack_key, name_key, labels, run_id, updated_at, seq
  from kinds join actions on seq = (
    select seq from actions where kind_key = kinds.kind_key order by updated_at desc, seq desc limit 1)`;

function latestFirst(a: Activity, b: Activity): number {
  return b.updated_at - a.updated_at || b.seq - a.seq;
}

function filterTest({ flow, stepId, packName, name, packLabels = [] }: AuditFilter): (kind: Kind) => boolean {
  const names = [flow, stepId, packName, name].map((text) => (text === undefined ? undefined : keyOf(text)));
  return (kind) =>
    [kind.flow_key, kind.step_key, kind.pack_key, kind.name_key].every(
      (key, index) => key === (names[index] ?? key),
    ) && hasLabels(decode<Entries>(kind.labels), packLabels);
}

/**
 * Actions that agree in flow, step, pack, command and labels are of one kind, and a filter takes or leaves a kind
 * whole. So a search costs by the number of kinds, not of actions, even when it finds nothing.
 */
export class AuditReader {
  constructor(private readonly database: Database) {}

  /** The ids of the runs with a fitting action, the latest such action first. */
  async findRuns(filter: AuditFilter, start: number, limit: number): Promise<string[]> {
    const wanted = start + limit;
    const kinds = (await KINDS.execute(this.database)).rows.filter(filterTest(filter)).sort(latestFirst);
    let leaders: Activity[] = [];
    for (const kind of kinds) {
      const last = leaders[wanted - 1];
      if (last && latestFirst(last, kind) < 0) break;
      const byRun = new Map<string, Activity>();
      for (const activity of [...leaders, ...(await this.latestOf(kind, wanted))].sort(latestFirst)) {
        if (!byRun.has(activity.run_id)) byRun.set(activity.run_id, activity);
      }
      leaders = [...byRun.values()].slice(0, wanted);
    }
    return leaders.slice(start).map((activity) => activity.run_id);
  }

  /** The last action of each of a run's steps, in the order queued. */
  async actionsOf(runId: string): Promise<AuditedAction[]> {
    const lastOfSteps = this.database
      .selectFrom('actions')
      .select((select) => select.fn.max('seq').as('seq'))
      // A subquery hides the id from PostgreSQL's planner, which would read the whole table for a run with many actions.
      .where('run_id', '=', sql<string>`(select ${keyOf(runId)})`)
      .where('kind_key', 'is not', null)
      .groupBy('step_key');
    const rows = await this.database
      .selectFrom('actions')
      .select(['data', 'input'])
      .where('seq', 'in', lastOfSteps)
      .orderBy('seq')
      .execute();

    // One step's result is usually the next one's trigger.
    const entries = new Map<number, LogEntry | undefined>();
    const entryAt = async (position: number | undefined): Promise<LogEntry | undefined> => {
      if (position === undefined) return undefined;
      if (!entries.has(position)) entries.set(position, await getEntry(this.database, position));
      return entries.get(position);
    };
    const audited: AuditedAction[] = [];
    for (const action of rows.map(toAction)) {
      audited.push({ action, trigger: await entryAt(action.trigger), result: await entryAt(action.result) });
    }
    return audited;
  }

  /** A run has one action of a kind, so these are all of different runs. */
  private latestOf(kind: Kind, limit: number): Promise<Activity[]> {
    return this.database
      .selectFrom('actions')
      .select(['run_id', 'updated_at', 'seq'])
      .where('kind_key', '=', kind.kind_key)
      .orderBy('updated_at', 'desc')
      .orderBy('seq', 'desc')
      .limit(limit)
      .execute();
  }
}
