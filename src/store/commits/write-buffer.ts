import type { Insertable, Selectable } from 'kysely';
import { chunksOf } from '../chunks';
import type { Tables } from '../schema';
import { placeholders, type Statement } from './statement';

type Columns<Table extends keyof Tables> = Partial<Selectable<Tables[Table]>>;

interface InsertOptions<Table extends keyof Tables> {
  /** The columns of a unique index. A row that is there already is replaced. */
  key?: (keyof Tables[Table] & string)[];
  /** Is given the rows as they were inserted, before the commit is known to have succeeded. */
  returning?: { columns: string; take(rows: Selectable<Tables[Table]>[]): void };
}

interface BufferedWrite extends Statement {
  returning?: { take(rows: unknown[]): void };
}

/** Consecutive rows for one table, with the same columns. */
interface Insert extends Pick<BufferedWrite, 'returning'> {
  head: string;
  tail: string;
  rows: Map<unknown, unknown[]>;
}

const ROWS_PER_STATEMENT = 64;

/**
 * A transaction's writes, until they are sent: with its commit, or before a query that could notice them. The writes
 * to one table keep their order. No table refers to another, so their order among tables does not matter.
 */
export class WriteBuffer {
  private readonly tables = new Map<string, (Statement | Insert)[]>();

  get isEmpty(): boolean {
    return this.tables.size === 0;
  }

  /** Whether this SQL names a table that has unsent writes. */
  affects(sql: string): boolean {
    return [...this.tables.keys()].some((table) => sql.includes(table));
  }

  insert<Table extends keyof Tables>(
    table: Table,
    row: Insertable<Tables[Table]>,
    { key, returning }: InsertOptions<Table> = {},
  ): void {
    const columns = Object.keys(row);
    const head = `insert into ${table} (${columns.join(', ')}) values `;
    const updates = key && columns.map((column) => `${column} = excluded.${column}`).join(', ');
    const tail =
      (key ? ` on conflict (${key.join(', ')}) do update set ${updates}` : '') +
      (returning ? ` returning ${returning.columns}` : '');
    const writes = this.writesTo(table);
    let last = writes.at(-1);
    if (!last || !('rows' in last) || last.head !== head || last.tail !== tail) {
      last = { head, tail, rows: new Map(), returning };
      writes.push(last);
    }
    // PostgreSQL refuses a statement that replaces one row twice.
    const identity = key && JSON.stringify(key.map((column) => (row as Record<string, unknown>)[column]));
    last.rows.set(identity ?? last.rows.size, Object.values(row));
  }

  update<Table extends keyof Tables>(table: Table, columns: Columns<Table>, where: Columns<Table>): void {
    this.writesTo(table).push({
      text: `update ${table} set ${equalities(columns, ', ')} where ${equalities(where, ' and ')}`,
      parameters: [...Object.values<unknown>(columns), ...Object.values<unknown>(where)],
    });
  }

  delete<Table extends keyof Tables>(table: Table, where: Columns<Table>): void {
    const text = `delete from ${table} where ${equalities(where, ' and ')}`;
    this.writesTo(table).push({ text, parameters: Object.values(where) });
  }

  /** Any other statement that reads and writes this table alone. */
  add(table: keyof Tables, write: Statement): void {
    this.writesTo(table).push(write);
  }

  drain(): BufferedWrite[] {
    const writes = [...this.tables.values()].flat();
    this.tables.clear();
    return writes.flatMap((write) => ('rows' in write ? statementsOf(write) : write));
  }

  private writesTo(table: string): (Statement | Insert)[] {
    const writes = this.tables.get(table) ?? [];
    this.tables.set(table, writes);
    return writes;
  }
}

function equalities(columns: object, separator: string): string {
  return Object.keys(columns)
    .map((column) => `${column} = ?`)
    .join(separator);
}

function statementsOf({ head, tail, rows, returning }: Insert): BufferedWrite[] {
  return [...chunksOf([...rows.values()], ROWS_PER_STATEMENT)].map((chunk) => ({
    text: head + chunk.map(placeholders).join(', ') + tail,
    parameters: chunk.flat(),
    returning,
  }));
}
