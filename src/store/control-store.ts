import { sql } from 'kysely';
import type { Flow } from '../engine/flow';
import type { Moment } from '../engine/moment';
import type { Topic } from '../ledger/ledger';
import type { Alarm, Pause } from '../ledger/admission';
import type { QuestionRecord } from '../ledger/questions';
import type { WaitRecord } from '../ledger/records';
import { HistoryReader } from './readers/history-reader';
import { decode, keyOf } from './keys';
import { listPauses, toAlarm } from './ledger/admission';
import type { LogWriter } from './ledger/log-writer';
import { getQuestion } from './ledger/questions';
import type { LogTransaction } from './ledger/transaction';
import { END, type Page, pageOf, type PageRequest } from './readers/page';
import type { Database } from './schema';

const SWEPT_AT_ONCE = 500;
const RUNS_AT_ONCE = 500;

export interface SecretHolder {
  packName: string;
  secret: string;
}

/** Alarms, pauses, questions and the holders of secrets, outside the rules. Reading takes no lock. */
export class ControlStore {
  readonly history: HistoryReader;

  constructor(
    private readonly database: Database,
    private readonly writer: LogWriter,
  ) {
    this.history = new HistoryReader(database);
  }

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
      .where(sql<boolean>`closed_at is null and (deadline is null or deadline > ${now})`)
      .where('seq', '<', before)
      .orderBy('seq', 'desc')
      .limit(limit + 1)
      .execute();
    return pageOf(rows, limit, ({ data }) => decode<QuestionRecord>(data));
  }

  /** The waits for a topic, of the runs that were there at some time, a page at a time. */
  async *waitsFor({ packName, name }: Topic, { time }: Moment): AsyncGenerator<WaitRecord[]> {
    const isItsTopic = (each: Topic): boolean => each.packName === packName && each.name === name;
    const shapes = await this.database
      .selectFrom('wait_shapes')
      .innerJoin('flow_versions', 'flow_versions.id', 'version_id')
      .select(['flow_key', 'data'])
      .distinct()
      .execute();
    const flows = shapes.filter(({ data }) => isItsTopic(decode<Topic>(data))).map((row) => row.flow_key);
    for (const flowKey of new Set(flows)) {
      const versions = this.database.selectFrom('flow_versions').select('compiled');
      const version = await versions.where('flow_key', '=', flowKey).limit(1).executeTakeFirst();
      const running = keyOf(version ? decode<Flow>(version.compiled).name : '', 'running');
      for (let after: number | undefined = 0; after !== undefined;) {
        const page: { seq: number; id: string; created_at: number }[] = await this.database
          .selectFrom('runs')
          .select(['seq', 'id', 'created_at'])
          .where('flow_status_key', '=', running)
          .where('seq', '>', after)
          .orderBy('seq')
          .limit(RUNS_AT_ONCE)
          .execute();
        const ids = page.filter((run) => run.created_at <= time).map(({ id }) => id);
        if (ids.length === 0) break;
        const rows = await this.database
          .selectFrom('waits')
          .select('data')
          .where('run_id', 'in', ids)
          .execute();
        yield rows.map(({ data }) => decode<WaitRecord>(data)).filter(({ pattern }) => isItsTopic(pattern));
        after = page[RUNS_AT_ONCE - 1]?.seq;
      }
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
      const old = database
        .selectFrom('questions')
        .select('seq')
        .where('closed_at', '<', questionsClosedBefore);
      const questions = database.deleteFrom('questions').where('seq', 'in', old.limit(SWEPT_AT_ONCE));
      const removed = [
        keys,
        await starts.returning('seq').execute(),
        await questions.returning('seq').execute(),
      ];
      return removed.some(({ length }) => length === SWEPT_AT_ONCE);
    });
  }
}
