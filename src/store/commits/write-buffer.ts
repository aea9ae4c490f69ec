import type { Insertable, Selectable } from 'kysely';
import type { Dialect, Tables } from '../schema';
import type { Statement } from './statement';
import { type BufferedWrite, statementsOf, type WriteGroup, type WriteShape } from './write-groups';

type Columns<Table extends keyof Tables> = Partial<Selectable<Tables[Table]>>;

interface WriteOptions {
  /**
   * What the write is about, such as a run's id. Writes about different subjects must touch different rows. They may
   * then pass each other, and so share statements.
   */
  subject?: string;
}

interface InsertOptions<Table extends keyof Tables> extends WriteOptions {
  /** The columns of a unique index. A row that is there already is replaced. */
  key?: (keyof Tables[Table] & string)[];
  /** Is given the rows as they were inserted, before the commit is known to have succeeded. */
  returning?: { columns: string; take(rows: Selectable<Tables[Table]>[]): void };
}

interface TableWrites {
  groups: (WriteGroup | Statement)[];
  /** The indexes of the last group of each shape, of the last that each subject is in, and of the last with none. */
  byShape: Map<string, number>;
  bySubject: Map<string, number>;
  barrier: number;
}

/**
 * A transaction's writes, until they are sent: with its commit, or before a query that could notice them. The writes
 * to one table keep their order. No table refers to another, so their order among tables does not matter.
 */
export class WriteBuffer {
  private readonly tables = new Map<string, TableWrites>();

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
    { key = [], returning, subject }: InsertOptions<Table> = {},
  ): void {
    const shape: WriteShape = { verb: 'insert', table, columns: Object.keys(row), key, returning };
    const identity = key.map((column) => (row as Record<string, unknown>)[column]);
    this.join(shape, Object.values(row), identity, subject);
  }

  update<Table extends keyof Tables>(
    table: Table,
    columns: Columns<Table>,
    where: Columns<Table>,
    options: WriteOptions = {},
  ): void {
    const shape: WriteShape = {
      verb: 'update',
      table,
      columns: Object.keys(columns),
      key: Object.keys(where),
    };
    const identity = Object.values<unknown>(where);
    this.join(shape, [...Object.values<unknown>(columns), ...identity], identity, options.subject);
  }

  delete<Table extends keyof Tables>(table: Table, where: Columns<Table>, options: WriteOptions = {}): void {
    const identity = Object.values<unknown>(where);
    this.join(
      { verb: 'delete', table, columns: [], key: Object.keys(where) },
      identity,
      identity,
      options.subject,
    );
  }

  /** Any other statement that reads and writes this table alone. */
  add(table: keyof Tables, write: Statement): void {
    const writes = this.writesTo(table);
    writes.barrier = writes.groups.push(write) - 1;
  }

  drain(dialect: Dialect): BufferedWrite[] {
    const groups = [...this.tables.values()].flatMap((writes) => writes.groups);
    this.tables.clear();
    return groups.flatMap((group) => ('rows' in group ? statementsOf(group, dialect) : group));
  }

  /** Adds a row to the last group of its shape, unless that would take it past a write that it must follow. */
  private join(shape: WriteShape, values: unknown[], identity: unknown[], subject: string | undefined): void {
    const writes = this.writesTo(shape.table);
    const { groups, byShape, bySubject } = writes;
    const name = `${shape.verb} ${shape.columns.join()} ${shape.key.join()} ${shape.returning?.columns ?? ''}`;
    const earliest =
      subject === undefined ? groups.length - 1 : Math.max(writes.barrier, bySubject.get(subject) ?? 0);
    let index = byShape.get(name);
    if (index === undefined || index < earliest) {
      index = groups.push({ shape, rows: new Map() }) - 1;
      byShape.set(name, index);
    }
    if (subject === undefined) writes.barrier = index;
    else bySubject.set(subject, index);
    const { rows } = groups[index] as WriteGroup;
    // One statement may change a row only once, so the later write replaces the earlier.
    rows.set(identity.length > 1 ? JSON.stringify(identity) : (identity[0] ?? rows.size), values);
  }

  private writesTo(table: string): TableWrites {
    let writes = this.tables.get(table);
    if (writes) return writes;
    writes = { groups: [], byShape: new Map(), bySubject: new Map(), barrier: 0 };
    this.tables.set(table, writes);
    return writes;
  }
}
