import type { Waits } from '../../ledger/ledger';
import type { WaitRecord } from '../../ledger/records';
import { chunksOf } from '../chunks';
import { decode, keyOf } from '../keys';
import type { Database } from '../schema';

export class SqlWaits implements Waits {
  constructor(private readonly database: Database) {}

  async get(runId: string, wait: number): Promise<WaitRecord | undefined> {
    const row = await this.database
      .selectFrom('waits')
      .select('data')
      .where('run_id', '=', runId)
      .where('wait', '=', wait)
      .executeTakeFirst();
    return row && decode<WaitRecord>(row.data);
  }

  async put(wait: WaitRecord): Promise<void> {
    const columns = {
      match_key: wait.key === undefined ? null : keyOf(wait.key),
      data: JSON.stringify(wait),
    };
    await this.database
      .insertInto('waits')
      .values({ run_id: wait.runId, wait: wait.wait, ...columns })
      .onConflict((conflict) => conflict.columns(['run_id', 'wait']).doUpdateSet(columns))
      .execute();
  }

  async find(keys: string[]): Promise<WaitRecord[]> {
    const found: WaitRecord[] = [];
    for (const chunk of chunksOf(keys.map((key) => keyOf(key)))) {
      const rows = await this.database
        .selectFrom('waits')
        .select('data')
        .where('match_key', 'in', chunk)
        .execute();
      for (const row of rows) found.push(decode<WaitRecord>(row.data));
    }
    return found;
  }

  async remove(runId: string, wait?: number): Promise<void> {
    const query = this.database.deleteFrom('waits').where('run_id', '=', runId);
    await (wait === undefined ? query : query.where('wait', '=', wait)).execute();
  }
}
