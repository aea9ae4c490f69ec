import { sql, type SelectQueryBuilder } from 'kysely';
import type { Entries } from '../../engine/flow';
import { hasLabels } from '../../engine/labels';
import type { Actions } from '../../ledger/ledger';
import type { ActionRecord, PackIdentity } from '../../ledger/records';
import type { OwnChanges } from './changes';
import { decode, keyOf } from '../keys';
import type { Database, Tables } from '../schema';

/**
 * Runs proceed in parallel, so a later event's command can be queued first. Such an action lets its flow's
 * earlier events catch up, but only for this long, so that one stuck run does not hold the others.
 */
const ORDERING_GRACE_MS = 2000;

// A literal, since neither database uses a partial index for a bound value.
export const IS_NEW = sql<boolean>`state = 'NEW'`;

export function toAction({ data, input }: Pick<Tables['actions'], 'data' | 'input'>): ActionRecord {
  return { ...decode<ActionRecord>(data), input };
}

export async function getAction(database: Database, id: string): Promise<ActionRecord | undefined> {
  const row = await database
    .selectFrom('actions')
    .select(['data', 'input'])
    .where('id', '=', keyOf(id))
    .executeTakeFirst();
  return row && toAction(row);
}

function changingColumns(
  action: ActionRecord,
): Pick<Tables['actions'], 'state' | 'updated_at' | 'result_position' | 'data'> {
  const { value = 'NEW', time = 0 } = action.states.at(-1) ?? {};
  return {
    state: value,
    updated_at: time,
    result_position: action.result ?? null,
    data: JSON.stringify({ ...action, input: undefined }),
  };
}

export class SqlActions implements Actions {
  constructor(
    private readonly database: Database,
    private readonly changes: OwnChanges,
  ) {}

  get(id: string): Promise<ActionRecord | undefined> {
    return getAction(this.database, id);
  }

  async add(action: ActionRecord, opening: boolean): Promise<void> {
    const columns = changingColumns(action);
    const labels = JSON.stringify(action.packLabels.toSorted(([a], [b]) => (a < b ? -1 : 1)));
    const kind = keyOf(action.flow, action.stepId, action.packName, action.name, labels);
    await this.database
      .updateTable('actions')
      .set({ kind_key: null })
      .where('run_id', '=', action.runId)
      .where('kind_key', '=', kind)
      .execute();
    await this.database
      .insertInto('actions')
      .values({
        id: action.id,
        run_id: action.runId,
        flow_key: keyOf(action.flow),
        step_key: keyOf(action.stepId),
        pack_key: keyOf(action.packName),
        name_key: keyOf(action.name),
        labels,
        kind_key: kind,
        cause_time: action.cause.time,
        cause_position: action.cause.position,
        cause_kind: opening ? 'start' : 'input',
        created_at: columns.updated_at,
        deadline: action.deadline ?? null,
        trigger_position: action.trigger ?? null,
        input: action.input,
        ...columns,
      })
      .execute();
    this.changes.actions = true;
    this.changes.queued = true;
  }

  async save(action: ActionRecord): Promise<void> {
    const columns = changingColumns(action);
    await this.database.updateTable('actions').set(columns).where('id', '=', action.id).execute();
    if (columns.state === 'NEW') this.changes.actions = true;
  }

  async untaken(runId: string): Promise<ActionRecord[]> {
    const rows = await this.database
      .selectFrom('actions')
      .select(['data', 'input'])
      .where('run_id', '=', runId)
      .where(IS_NEW)
      .orderBy('seq')
      .execute();
    return rows.map(toAction);
  }

  /** The oldest action that this pack may take. */
  async next(
    pack: PackIdentity,
    command: string | undefined,
    now: number,
  ): Promise<ActionRecord | undefined> {
    const offered = this.offered(pack, command, now);
    const oldest = (query: typeof offered): Promise<{ id: string; labels: string } | undefined> =>
      query
        .select(['id', 'labels'])
        .orderBy('cause_time')
        .orderBy('cause_position')
        .orderBy('seq')
        .limit(1)
        .executeTakeFirst();
    const fits = ({ labels }: { labels: string }): boolean => hasLabels(pack.labels, decode<Entries>(labels));

    let row = await oldest(offered);
    if (row && !fits(row)) {
      const allowed = (await offered.select('labels').distinct().execute()).filter(fits);
      const labels = allowed.map((candidate) => candidate.labels);
      row = labels.length > 0 ? await oldest(offered.where('labels', 'in', labels)) : undefined;
    }
    return row && this.get(row.id);
  }

  private offered(
    pack: PackIdentity,
    command: string | undefined,
    now: number,
  ): SelectQueryBuilder<Tables, 'actions', object> {
    const query = this.database
      .selectFrom('actions')
      .where(IS_NEW)
      .where('pack_key', '=', keyOf(pack.name))
      .where(sql<boolean>`(deadline is null or deadline > ${now})`)
      .where(
        sql<boolean>`(created_at <= ${now - ORDERING_GRACE_MS} or not exists (
          select 1 from outbox
          where outbox.kind = actions.cause_kind and outbox.flow_key = actions.flow_key
            and outbox.position < actions.cause_position and outbox.not_before = 0))`,
      );
    return command === undefined ? query : query.where('name_key', '=', keyOf(command));
  }
}
