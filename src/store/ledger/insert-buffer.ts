import type { Insertable } from 'kysely';
import type { Database, Tables } from '../schema';

const ROWS_PER_STATEMENT = 64;

/** Collects rows for a table, so that a transaction with many pays for few statements. */
export class InsertBuffer<Table extends keyof Tables> {
  private readonly rows: Insertable<Tables[Table]>[] = [];

  constructor(
    private readonly database: Database,
    private readonly table: Table,
  ) {}

  add(row: Insertable<Tables[Table]>): void {
    this.rows.push(row);
  }

  async flush(): Promise<void> {
    while (this.rows.length > 0) {
      await this.database.insertInto(this.table).values(this.rows.splice(0, ROWS_PER_STATEMENT)).execute();
    }
  }
}
