import { sql } from 'kysely';
import type { Alarm, Pause } from '../ledger/admission';
import type { QuestionRecord } from '../ledger/questions';
import type { WaitRecord } from '../ledger/records';
import { decode, keyOf } from './keys';
import { listPauses, toAlarm } from './ledger/admission';
import type { LogWriter } from './ledger/log-writer';
import { getQuestion } from './ledger/questions';
import type { LogTransaction } from './ledger/transaction';
import { END, type Page, pageOf, type PageRequest } from './readers/page';
import type { Database } from './schema';

const SWEPT_AT_ONCE = 500;

export interface SecretHolder {
  packName: string;
  secret: string;
}

/** Alarms, pauses, questions and the holders of secrets, outside the rules. Reading takes no lock. */
export class ControlStore {
  constructor(
    private readonly database: Database,
    private readonly writer: LogWriter,
  ) {}

  /** The earliest first. */
  async nextAlarms(most: number): Promise<Alarm[]> {
    const alarms = this.database.selectFrom('alarms').select(['due', 'data']);
    return (await alarms.orderBy('due').limit(most).execute()).map((row) => toAlarm(row));
  }

  pauses(): Promise<Pause[]> {
    return listPauses(this.database);
  }

  question(by: 'id' | 'token', value: string, within?: LogTransaction): Promise<QuestionRecord | undefined> {
    return getQuestion(within?.database ?? this.database, by, value);
  }

  async openQuestions(now: number, { before = END, limit }: PageRequest): Promise<Page<QuestionRecord>> {
    const rows = await this.database
      .selectFrom('questions')
      .select(['seq as cursor', 'data'])
      .where(isOpenAt(now))
      .where('seq', '<', before)
      .orderBy('seq', 'desc')
      .limit(limit + 1)
      .execute();
    return pageOf(rows, limit, ({ data }) => decode<QuestionRecord>(data));
  }

  async countOpenQuestions(now: number): Promise<number> {
    const { count } = await this.database
      .selectFrom('questions')
      .select((select) => select.fn.countAll<number>().as('count'))
      .where(isOpenAt(now))
      .executeTakeFirstOrThrow();
    return count;
  }

  /** The waits of a flow's running runs, a page of runs at a time. */
  async *waitsOf(flow: string): AsyncGenerator<WaitRecord[]> {
    for (let after = 0; ; ) {
      const runs = await this.database
        .selectFrom('runs')
        .select(['seq', 'id'])
        .where('flow_status_key', '=', keyOf(flow, 'running'))
        .where('seq', '>', after)
        .orderBy('seq')
        .limit(500)
        .execute();
      const last = runs.at(-1);
      if (!last) return;
      const ids = runs.map(({ id }) => id);
      const rows = await this.database.selectFrom('waits').select('data').where('run_id', 'in', ids).execute();
      yield rows.map(({ data }) => decode<WaitRecord>(data));
      after = last.seq;
    }
  }

  async secretHolders(within: LogTransaction): Promise<SecretHolder[]> {
    const rows = await within.database.selectFrom('secret_holders').select('data').execute();
    return rows.map(({ data }) => decode<SecretHolder>(data));
  }

  /** A new holder changes the catalog, which is how every gateway learns of it before its next event. */
  async addSecretHolder(holder: SecretHolder, within: LogTransaction): Promise<void> {
    const added = await within.database
      .insertInto('secret_holders')
      .values({ key: keyOf(holder.packName, holder.secret), data: JSON.stringify(holder) })
      .onConflict((conflict) => conflict.column('key').doNothing())
      .returning('key')
      .execute();
    if (added.length > 0) await within.catalogChanged();
  }

  /** Removes some lapsed items, spent throttle counts and old questions. True if there may be more. */
  sweep(questionsClosedBefore: number): Promise<boolean> {
    return this.writer.write(async ({ database, log }) => {
      const now = log.head.time;
      const lapsed = database.selectFrom('item_expiries').select('key').where('expires_at', '<=', now);
      const keys = (await lapsed.limit(SWEPT_AT_ONCE).execute()).map(({ key }) => key);
      for (const table of keys.length > 0 ? (['datastore', 'item_expiries'] as const) : [])
        await database.deleteFrom(table).where('key', 'in', keys).execute();

      const spent = database.selectFrom('throttle_starts').select('seq').where('expires_at', '<=', now);
      const starts = database.deleteFrom('throttle_starts').where('seq', 'in', spent.limit(SWEPT_AT_ONCE));
      const old = database.selectFrom('questions').select('seq').where('closed_at', '<', questionsClosedBefore);
      const questions = database.deleteFrom('questions').where('seq', 'in', old.limit(SWEPT_AT_ONCE));
      const removed = [keys, await starts.returning('seq').execute(), await questions.returning('seq').execute()];
      return removed.some(({ length }) => length === SWEPT_AT_ONCE);
    });
  }
}

function isOpenAt(now: number): ReturnType<typeof sql<boolean>> {
  return sql<boolean>`closed_at is null and (deadline is null or deadline > ${now})`;
}
