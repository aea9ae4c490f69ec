import { decode, keyOf } from '../keys';
import type { Database } from '../schema';

export interface TokenRecord {
  name: string;
  role: 'viewer' | 'operator' | 'admin' | 'pack';
  packName?: string;
  createdAt: number;
  createdBy?: string;
}

/** Named tokens. Only a hash of each is kept. */
export class TokenRepository {
  constructor(private readonly database: Database) {}

  /** False if the name is taken. */
  async add(token: TokenRecord, hash: string): Promise<boolean> {
    const added = await this.database
      .insertInto('tokens')
      .values({ name_key: keyOf(token.name), hash, data: JSON.stringify(token) })
      .onConflict((conflict) => conflict.column('name_key').doNothing())
      .returning('hash')
      .execute();
    return added.length > 0;
  }

  async find(hash: string): Promise<TokenRecord | undefined> {
    const row = await this.database
      .selectFrom('tokens')
      .select('data')
      .where('hash', '=', hash)
      .executeTakeFirst();
    return row && decode<TokenRecord>(row.data);
  }

  /** By hash. */
  async list(): Promise<Map<string, TokenRecord>> {
    const rows = await this.database.selectFrom('tokens').select(['hash', 'data']).execute();
    return new Map(rows.map(({ hash, data }) => [hash, decode<TokenRecord>(data)]));
  }

  /** False if there was no such token. */
  async delete(name: string): Promise<boolean> {
    const { numDeletedRows } = await this.database
      .deleteFrom('tokens')
      .where('name_key', '=', keyOf(name))
      .executeTakeFirstOrThrow();
    return numDeletedRows > 0;
  }
}
