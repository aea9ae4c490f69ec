import { currentTime } from '../../clock';
import type { DatastoreItem } from '../../ledger/records';
import { decode } from '../keys';
import { getItem, hasLapsed, type ItemDescription } from '../ledger/items';
import type { LogWriter } from '../ledger/log-writer';
import type { LogTransaction } from '../ledger/transaction';
import type { Database } from '../schema';

interface ListedItem extends ItemDescription {
  size: number;
  updatedAt: number;
}

/** The datastore as the API shows it. An item that has lapsed is absent, whether or not it has been swept. */
export class DatastoreRepository {
  constructor(
    private readonly database: Database,
    private readonly writer: LogWriter,
  ) {}

  get(key: string, within?: LogTransaction): Promise<DatastoreItem | undefined> {
    return within ? within.items.get(key) : getItem(this.database, key, currentTime());
  }

  /** In no particular order. */
  async list(): Promise<ListedItem[]> {
    const rows = await this.database.selectFrom('datastore').select(['data', 'size', 'updated_at']).execute();
    const now = currentTime();
    return rows
      .map((row) => ({ ...decode<ItemDescription>(row.data), size: row.size, updatedAt: row.updated_at }))
      .filter((item) => !hasLapsed(item, now));
  }

  put(item: DatastoreItem): Promise<'created' | 'replaced'> {
    return this.writer.write(({ items }) => items.put(item));
  }

  /** False if there was no such item. */
  delete(key: string): Promise<boolean> {
    return this.writer.write(({ items }) => items.delete(key));
  }
}
