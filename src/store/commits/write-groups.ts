import { chunksOf } from '../chunks';
import type { Dialect } from '../schema';
import { placeholders, type Statement } from './statement';

export interface BufferedWrite extends Statement {
  returning?: WriteShape['returning'];
}

export interface WriteShape {
  verb: 'insert' | 'update' | 'delete';
  table: string;
  /** Those that are written. */
  columns: string[];
  /** Those by which a row is found. */
  key: string[];
  returning?: { columns: string; take(rows: unknown[]): void } | undefined;
}

/** Writes that differ only in their values: those of `columns`, followed in an update or a delete by those of `key`. */
export interface WriteGroup {
  shape: WriteShape;
  rows: Map<unknown, unknown[]>;
}

const ROWS_PER_STATEMENT = 64;

export function statementsOf({ shape, rows }: WriteGroup, dialect: Dialect): BufferedWrite[] {
  // PostgreSQL spends more on planning a statement than on a row. SQLite keeps its statements prepared.
  const size = shape.verb === 'insert' || dialect === 'postgres' ? ROWS_PER_STATEMENT : 1;
  return [...chunksOf([...rows.values()], size)].map((chunk) => ({
    text:
      shape.verb === 'insert'
        ? insert(shape, chunk)
        : chunk.length === 1
          ? changeOne(shape)
          : changeMany(shape, chunk),
    parameters: chunk.flat(),
    returning: shape.returning,
  }));
}

function insert({ table, columns, key, returning }: WriteShape, rows: unknown[][]): string {
  const replace = (): string =>
    ` on conflict (${key.join()}) do update set ${columns.map((column) => `${column} = excluded.${column}`).join()}`;
  const head = `insert into ${table} (${columns.join()}) values ${rows.map(placeholders).join()}`;
  return head + (key.length > 0 ? replace() : '') + (returning ? ` returning ${returning.columns}` : '');
}

function changeOne({ verb, table, columns, key }: WriteShape): string {
  const where = key.map((column) => `${column} = ?`).join(' and ');
  if (verb === 'delete') return `delete from ${table} where ${where}`;
  return `update ${table} set ${columns.map((column) => `${column} = ?`).join()} where ${where}`;
}

/** PostgreSQL's own syntax. The first row matches nothing, and only gives each parameter the type of its column. */
function changeMany({ verb, table, columns, key }: WriteShape, rows: unknown[][]): string {
  const types = [...columns, ...key].map((column) => `(null::${table}).${column}`);
  const values = `(values (${types.join()}), ${rows.map(placeholders).join()}) as v`;
  const where = key
    .map((column, index) => `t.${column} = v.column${columns.length + index + 1}`)
    .join(' and ');
  if (verb === 'delete') return `delete from ${table} as t using ${values} where ${where}`;
  const set = columns.map((column, index) => `${column} = v.column${index + 1}`);
  return `update ${table} as t set ${set.join()} from ${values} where ${where}`;
}
