import { currentTime } from '../../clock';
import type { Database } from '../schema';

/** Lets one process at a time do a thing. A lease that is not renewed lapses, so a crash frees it. */
export class LeaseRepository {
  constructor(private readonly database: Database) {}

  /** Takes or renews it. False while another holder has it. */
  async acquire(name: string, holder: string, durationMs: number): Promise<boolean> {
    const now = currentTime();
    const columns = { holder, expires_at: now + durationMs };
    const row = await this.database
      .insertInto('leases')
      .values({ name, ...columns })
      .onConflict((conflict) =>
        conflict
          .column('name')
          .doUpdateSet(columns)
          .where((lease) => lease('leases.holder', '=', holder).or('leases.expires_at', '<=', now)),
      )
      .returning('name')
      .executeTakeFirst();
    return row !== undefined;
  }

  async release(name: string, holder: string): Promise<void> {
    await this.database.deleteFrom('leases').where('name', '=', name).where('holder', '=', holder).execute();
  }
}
