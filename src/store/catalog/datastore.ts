import type { DatastoreItem } from '../../ledger/records';
import { decode, keyOf } from '../keys';
import type { LogWriter } from '../ledger/log-writer';
import type { Database } from '../schema';
import type { LogTransaction } from '../ledger/transaction';

type ItemDescription = Omit<DatastoreItem, 'value'>;

interface ListedItem extends ItemDescription {
  size: number;
  updatedAt: number;
}

export class DatastoreRepository {
  constructor(
    private readonly database: Database,
    private readonly writer: LogWriter,
  ) {}

  async get(key: string, within?: LogTransaction): Promise<DatastoreItem | undefined> {
    const row = await (within?.database ?? this.database)
      .selectFrom('datastore')
      .select(['data', 'value'])
      .where('key', '=', keyOf(key))
      .executeTakeFirst();
    return row && { ...decode<ItemDescription>(row.data), value: row.value };
  }

  /** In no particular order. */
  async list(): Promise<ListedItem[]> {
    const rows = await this.database.selectFrom('datastore').select(['data', 'size', 'updated_at']).execute();
    return rows.map((row) => ({
      ...decode<ItemDescription>(row.data),
      size: row.size,
      updatedAt: row.updated_at,
    }));
  }

  put({ value, ...description }: DatastoreItem): Promise<'created' | 'replaced'> {
    return this.writer.write(async (transaction) => {
      const replaced = await this.remove(description.key, transaction);
      await transaction.database
        .insertInto('datastore')
        .values({
          key: keyOf(description.key),
          updated_at: transaction.log.head.time,
          size: value.length,
          data: JSON.stringify(description),
          value: Buffer.from(value),
        })
        .execute();
      return replaced ? 'replaced' : 'created';
    });
  }

  /** False if there was no such item. */
  delete(key: string): Promise<boolean> {
    return this.writer.write((transaction) => this.remove(key, transaction));
  }

  private async remove(key: string, transaction: LogTransaction): Promise<boolean> {
    const { numDeletedRows } = await transaction.database
      .deleteFrom('datastore')
      .where('key', '=', keyOf(key))
      .executeTakeFirstOrThrow();
    await transaction.catalogChanged();
    return numDeletedRows > 0;
  }
}
