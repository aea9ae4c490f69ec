import { keyOf } from '../keys';
import type { Database } from '../schema';

/** The answers given under `Idempotency-Key`s. `scope` is the route and its caller, followed by the key. */
export class IdempotencyKeys {
  constructor(private readonly database: Database) {}

  async recall(scope: string[], since: number): Promise<string | undefined> {
    const row = await this.database
      .selectFrom('idempotency_keys')
      .select('answer')
      .where('key', '=', keyOf(...scope))
      .where('created_at', '>', since)
      .executeTakeFirst();
    return row?.answer;
  }

  async remember(scope: string[], answer: string, now: number): Promise<void> {
    const columns = { answer, created_at: now };
    await this.database
      .insertInto('idempotency_keys')
      .values({ key: keyOf(...scope), ...columns })
      .onConflict((conflict) => conflict.column('key').doUpdateSet(columns))
      .execute();
  }
}
