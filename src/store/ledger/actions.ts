import { sql } from 'kysely';
import type { Actions } from '../../ledger/ledger';
import type { ActionRecord } from '../../ledger/records';
import { RowCache } from '../commits/row-cache';
import type { Session } from '../commits/session';
import { statement } from '../commits/statement';
import { decode, keyOf } from '../keys';
import type { Database, Tables } from '../schema';
import type { OwnChanges } from './changes';
import { type ActionRow, labelsKey, Offers } from './offers';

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
  readonly offers: Offers;
  /** As JSON, since each reader gets a copy of its own to change. */
  private readonly rows: RowCache<string, ActionRow, ActionRow | undefined>;

  constructor(
    private readonly session: Session,
    private readonly changes: OwnChanges,
  ) {
    this.rows = new RowCache(session, {
      select: (list, ids) =>
        statement(`select id, state, data, input from actions where id in ${list}`, ...ids),
      keyOf: ({ id }) => id,
      toValue: ([row]) => row,
    });
    this.offers = new Offers(session, this.rows);
  }

  async get(id: string): Promise<ActionRecord | undefined> {
    const row = await this.rows.get(keyOf(id));
    return row && toAction(row);
  }

  prefetch(id: string): Promise<unknown> {
    return this.rows.get(keyOf(id));
  }

  add(action: ActionRecord, opening: boolean): Promise<void> {
    const { writes } = this.session;
    const about = { subject: action.runId };
    const columns = this.remember(action);
    const labels = labelsKey(action.packLabels);
    const kind = keyOf(action.flow, action.stepId, action.packName, action.name, labels);
    writes.update('actions', { kind_key: null }, { run_id: action.runId, kind_key: kind }, about);
    writes.insert(
      'actions',
      {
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
      },
      about,
    );
    return Promise.resolve();
  }

  save(action: ActionRecord): Promise<void> {
    this.session.writes.update(
      'actions',
      this.remember(action),
      { id: action.id },
      { subject: action.runId },
    );
    return Promise.resolve();
  }

  async untaken(runId: string): Promise<ActionRecord[]> {
    const text = "select data, input from actions where run_id = ? and state = 'NEW' order by seq";
    return (await this.session.select<ActionRow>(statement(text, runId))).map(toAction);
  }

  private remember(action: ActionRecord): ReturnType<typeof changingColumns> {
    const columns = changingColumns(action);
    const { packs } = this.changes;
    const pack = keyOf(action.packName);
    this.rows.set(action.id, {
      id: action.id,
      input: action.input,
      state: columns.state,
      data: columns.data,
    });
    if (columns.state === 'NEW') packs.push(pack);
    // A take that shares the commit leaves one action fewer to announce.
    else if (columns.state === 'PENDING' && packs.includes(pack)) packs.splice(packs.indexOf(pack), 1);
    return columns;
  }
}
