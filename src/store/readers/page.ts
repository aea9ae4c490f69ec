import { type SelectQueryBuilder, sql } from 'kysely';
import type { Dialect, Tables } from '../schema';

/** Asks for the newest `limit` rows that are older than the cursor `before`. */
export interface PageRequest {
  before?: number | undefined;
  limit: number;
}

export interface Page<Item> {
  /** The newest first. */
  items: Item[];
  /** The `before` of the next page; absent on the last. */
  next?: number;
}

/** A cursor past every row. */
export const END = Number.MAX_SAFE_INTEGER;

type Columns<Table extends keyof Tables, Value> = { [Column in keyof Tables[Table]]?: Value | undefined };

/**
 * The rows that equal `filters` and lie below `cursor`, in falling order of its columns. Given a plain `=`,
 * PostgreSQL may walk the primary key in the hope of early matches, and read the whole table if they are all old.
 * So there the last filter is a range and is sorted by, which leaves only its index. SQLite needs the `=` to seek.
 */
export function newestFirst<Table extends keyof Tables, Row>(
  dialect: Dialect,
  query: SelectQueryBuilder<Tables, Table, Row>,
  filters: Columns<Table, string | number>,
  cursor: Columns<Table, number>,
): SelectQueryBuilder<Tables, Table, Row> {
  const equal = Object.entries(filters).filter(([, value]) => value !== undefined);
  const ranged = dialect === 'postgres' ? equal.splice(-1) : [];
  const order = [...ranged, ...Object.entries(cursor)];
  const columns = order.map(([column]) => sql.ref(column));
  const conditions = [
    ...equal.map(([column, value]) => sql`${sql.ref(column)} = ${value}`),
    ...ranged.map(([column, value]) => sql`${sql.ref(column)} >= ${value}`),
    sql`(${sql.join(columns)}) < (${sql.join(order.map(([, value]) => value))})`,
  ];
  return columns.reduce(
    (sorted, column) => sorted.orderBy(column, 'desc'),
    query.where(sql<boolean>`${sql.join(conditions, sql` and `)}`),
  );
}

/** `rows` were read with a limit one higher than the page's, which tells whether more follow. */
export function pageOf<Row extends { cursor: number }, Item>(
  rows: Row[],
  limit: number,
  toItem: (row: Row) => Item,
): Page<Item> {
  return {
    items: rows.slice(0, limit).map(toItem),
    next: rows.length > limit ? rows[limit - 1]?.cursor : undefined,
  };
}
