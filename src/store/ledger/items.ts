import type { Items } from '../../ledger/items';
import type { DatastoreItem } from '../../ledger/records';
import { decode, keyOf } from '../keys';
import type { Database } from '../schema';
import type { LogTransaction } from './transaction';

export type ItemDescription = Omit<DatastoreItem, 'value'>;

export function hasLapsed({ expiresAt = Infinity }: ItemDescription, now: number): boolean {
  return expiresAt <= now;
}

export async function getItem(
  database: Database,
  key: string,
  now: number,
): Promise<DatastoreItem | undefined> {
  const row = await database
    .selectFrom('datastore')
    .select(['data', 'value'])
    .where('key', '=', keyOf(key))
    .executeTakeFirst();
  const item = row && { ...decode<ItemDescription>(row.data), value: row.value };
  return item && !hasLapsed(item, now) ? item : undefined;
}

export class SqlItems implements Items {
  constructor(private readonly transaction: LogTransaction) {}

  get(key: string): Promise<DatastoreItem | undefined> {
    return getItem(this.transaction.database, key, this.transaction.log.head.time);
  }

  async put({ value, ...description }: DatastoreItem): Promise<'created' | 'replaced'> {
    const { database, log } = this.transaction;
    const replaced = await this.delete(description.key);
    const key = keyOf(description.key);
    await database
      .insertInto('datastore')
      .values({
        key,
        updated_at: log.head.time,
        size: value.length,
        data: JSON.stringify(description),
        value: Buffer.from(value),
      })
      .execute();
    const { expiresAt } = description;
    if (expiresAt !== undefined)
      await database.insertInto('item_expiries').values({ key, expires_at: expiresAt }).execute();
    return replaced ? 'replaced' : 'created';
  }

  async delete(key: string): Promise<boolean> {
    const { database, log } = this.transaction;
    const row = await database
      .deleteFrom('datastore')
      .where('key', '=', keyOf(key))
      .returning('data')
      .executeTakeFirst();
    const removed = row && decode<ItemDescription>(row.data);
    if (removed?.expiresAt !== undefined)
      await database.deleteFrom('item_expiries').where('key', '=', keyOf(key)).execute();
    await this.transaction.itemChanged(key);
    return removed !== undefined && !hasLapsed(removed, log.head.time);
  }
}
