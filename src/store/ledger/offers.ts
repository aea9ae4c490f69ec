import type { Entries } from '../../engine/flow';
import { hasLabels } from '../../engine/labels';
import type { PackIdentity } from '../../ledger/records';
import type { RowCache } from '../commits/row-cache';
import type { Session } from '../commits/session';
import { placeholders, statement, type Statement } from '../commits/statement';
import { decode, keyOf } from '../keys';
import type { Tables } from '../schema';

/**
 * Runs proceed in parallel, so a later event's command can be queued first. Such an action lets its flow's
 * earlier events catch up, but only for this long, so that one stuck run does not hold the others.
 */
const ORDERING_GRACE_MS = 2000;
/** Up to this many, every subset of a pack's labels is listed in the query. */
const MOST_COMBINED_LABELS = 5;

export type ActionRow = Pick<Tables['actions'], 'id' | 'state' | 'data' | 'input'>;
/** A row without data only tells that there is an action, which may be held back. */
type OfferRow = (ActionRow & { deadline: number | null }) | { data: null };

export interface Offer {
  id?: string;
  /** Another take may find one too. */
  hasMore: boolean;
  /** There are actions besides, which may be waiting for an earlier run of their flow. */
  mayBeHeldBack: boolean;
}

export function labelsKey(labels: Entries): string {
  return JSON.stringify(labels.toSorted(([a], [b]) => (a < b ? -1 : 1)));
}

/** Finds the actions that a pack may take: untaken, with its name and labels, before their deadline, oldest first. */
export class Offers {
  /** The head of each queue as the transaction began, with a row for each take that asked, and one more. */
  private readonly prefetched = new Map<string, { takes: number; rows: Promise<OfferRow[]> }>();

  constructor(
    private readonly session: Session,
    private readonly actions: RowCache<string, ActionRow, ActionRow | undefined>,
  ) {
    session.caches.push(this.prefetched);
  }

  prefetch(pack: PackIdentity, command: string | undefined, now: number): Promise<unknown> {
    if (pack.labels.length > MOST_COMBINED_LABELS) return Promise.resolve();
    const name = JSON.stringify([pack.name, pack.labels, command]);
    const queue: { takes: number; rows: Promise<OfferRow[]> } = this.prefetched.get(name) ?? {
      takes: 0,
      rows: this.session.read(() => [select(pack, command, subsetsOf(pack.labels), now, queue.takes + 1)]),
    };
    queue.takes++;
    this.prefetched.set(name, queue);
    return queue.rows;
  }

  async next(pack: PackIdentity, command: string | undefined, now: number): Promise<Offer> {
    const queue = this.prefetched.get(JSON.stringify([pack.name, pack.labels, command]));
    if (queue) {
      const rows = await queue.rows;
      const offer = await this.pick(rows, now);
      // An action that this transaction has queued is announced with its commit.
      if (offer.id !== undefined || rows.filter(({ data }) => data !== null).length <= queue.takes)
        return offer;
    }
    const labels = await this.allowedLabels(pack);
    return this.pick(await this.session.select<OfferRow>(select(pack, command, labels, now, 2)), now);
  }

  /** Skips what this transaction has taken or withdrawn since the rows were read. */
  private async pick(rows: OfferRow[], now: number): Promise<Offer> {
    const open: string[] = [];
    for (const row of rows) {
      if (row.data === null || (row.deadline ?? Infinity) <= now) continue;
      if (!this.actions.has(row.id)) this.actions.set(row.id, row);
      if ((await this.actions.get(row.id))?.state === 'NEW') open.push(row.id);
    }
    return { id: open[0], hasMore: open.length > 1, mayBeHeldBack: rows.some(({ data }) => data === null) };
  }

  private async allowedLabels({ name, labels }: PackIdentity): Promise<string[]> {
    if (labels.length <= MOST_COMBINED_LABELS) return subsetsOf(labels);
    const text = "select distinct labels from actions where state = 'NEW' and pack_key = ?";
    const wanted = await this.session.select<{ labels: string }>(statement(text, keyOf(name)));
    return [
      '[]',
      ...wanted.map((row) => row.labels).filter((json) => hasLabels(labels, decode<Entries>(json))),
    ];
  }
}

function subsetsOf(labels: Entries): string[] {
  return labels
    .reduce<Entries[]>((subsets, label) => [...subsets, ...subsets.map((subset) => [...subset, label])], [[]])
    .map(labelsKey);
}

function select(
  pack: PackIdentity,
  command: string | undefined,
  labels: string[],
  now: number,
  limit: number,
): Statement {
  // The state is a literal, since neither database uses a partial index for a bound value.
  const queued = `from actions where state = 'NEW' and pack_key = ? and (deadline is null or deadline > ?)
    and labels in ${placeholders(labels)} ${command === undefined ? '' : 'and name_key = ?'}`;
  const filters = [keyOf(pack.name), now, ...labels, ...(command === undefined ? [] : [keyOf(command)])];
  const order = 'order by cause_time, cause_position, seq';
  const text = `
    with offered as (
      select id, state, deadline, data, input ${queued} and (created_at <= ? or not exists (
        select 1 from outbox
        where outbox.kind = actions.cause_kind and outbox.flow_key = actions.flow_key
          and outbox.position < actions.cause_position and outbox.not_before = 0))
      ${order} limit ${limit})
    select * from offered
    union all select null, null, null, null, null
    where (select count(*) from (select 1 ${queued} ${order} limit ${limit}) as queued) > (select count(*) from offered)`;
  return statement(text, ...filters, now - ORDERING_GRACE_MS, ...filters);
}
