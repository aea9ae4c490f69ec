import { sql } from 'kysely';
import type { Topic } from '../../ledger/ledger';
import type { RunRecord } from '../../ledger/records';
import { decode, keyOf } from '../keys';
import type { Database } from '../schema';

const RUNS_PER_PAGE = 200;

/** The events that live runs may still look back for. */
export class LookBacks {
  private readonly topics = new Map<string | null, { position: number; time: number }>();

  /** Those of a topic that are after the position, or not before the time. */
  add({ packName, name }: Topic, position = Infinity, time = Infinity): void {
    const key = keyOf(packName, name);
    const known = this.topics.get(key) ?? { position, time };
    this.topics.set(key, { position: Math.min(known.position, position), time: Math.min(known.time, time) });
  }

  has({ topic, position, time }: { topic: string | null; position: number; time: number }): boolean {
    const needed = this.topics.get(topic);
    return needed !== undefined && (position > needed.position || time >= needed.time);
  }
}

/** It takes no lock. A run only ever comes to need later events, so what is read here errs on the safe side. */
export async function* runningRuns(
  database: Database,
): AsyncGenerator<{ run: RunRecord; hasInputs: boolean }[]> {
  for (let after: number | undefined = 0; after !== undefined;) {
    const rows: { seq: number; data: string; input: number | null }[] = await database
      .selectFrom('runs')
      .select([
        'seq',
        'data',
        sql<number | null>`(select 1 from outbox where run_id = runs.id limit 1)`.as('input'),
      ])
      .where('status', '=', 'running')
      .where('seq', '>', after)
      .orderBy('seq')
      .limit(RUNS_PER_PAGE)
      .execute();
    yield rows.map(({ data, input }) => ({ run: decode<RunRecord>(data), hasInputs: input !== null }));
    after = rows[RUNS_PER_PAGE - 1]?.seq;
  }
}
