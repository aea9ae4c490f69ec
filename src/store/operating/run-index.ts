import { LRUCache } from 'lru-cache';
import { sql } from 'kysely';
import type { Edition, Flow } from '../../engine/flow';
import type { EventNote, RunRecord } from '../../ledger/records';
import { insertChunks } from './insert-chunks';
import { transact } from '../connection/connect';
import { decode } from '../keys';
import { isDroppedTrigger } from '../readers/event-reader';
import { withinByteLimit } from '../retention/batch';
import type { Database, Dialect, Tables } from '../schema';
import { termKey } from './run-search';
import { addTallies, PERIOD_NAMES, startOf, type Tally } from './tallies';

export interface RunToIndex {
  run: RunRecord;
  /** JSON text. */
  input: string | undefined;
  edition: Edition;
}

/** What the index needs to know of users' values, which the store cannot read. */
export interface DescribeRun {
  termsOf(run: RunToIndex): string[];
  /** Equal for the messages of one flow that have the same cause. */
  causeOf(flow: string, message: string): string;
}

/** A row of `indexed_runs`. */
interface Indexed {
  keys: string[];
  createdAt: number;
  endedAt?: number;
  retried?: true;
}

/** Small, since on SQLite traffic waits meanwhile. */
const CHANGES_PER_BATCH = 200;
const LONGEST_MESSAGE = 500;

/** Keeps the terms and tallies of runs up to date. It follows the runs' own writes, and does not take the log's lock. */
export class RunIndex {
  private readonly editions = new LRUCache<string, { edition: Edition }>({ max: 10_000 });

  constructor(
    private readonly database: Database,
    private readonly dialect: Dialect,
  ) {}

  /** The number of the latest change that has yet to be indexed, of those up to `upTo`. */
  async latestChange(upTo = Number.MAX_SAFE_INTEGER): Promise<number | undefined> {
    const row = await this.database
      .selectFrom('unindexed')
      .select('id')
      .where('id', '<=', upTo)
      .orderBy('id', 'desc')
      .limit(1)
      .executeTakeFirst();
    return row?.id;
  }

  /**
   * Indexes a batch of the changes up to `upTo`. The latest go first, so that today's runs do not wait for those
   * from before an upgrade. False if another process is at it.
   */
  advance(upTo: number, describe: DescribeRun, now: number): Promise<boolean> {
    return transact(this.database, this.dialect, async (database) => {
      if (!(await this.lock(database))) return false;
      const size = sql<number>`coalesce((
        select octet_length(data) + coalesce((
          select octet_length(value) from run_values where run_id = runs.id and name = 'input'), 0)
        from runs where seq = run_seq), 0)`;
      const changes = withinByteLimit(
        await database
          .selectFrom('unindexed')
          .select(['id', 'run_seq', 'note_id', size.as('size')])
          .where('id', '<=', upTo)
          .orderBy('id', 'desc')
          .limit(CHANGES_PER_BATCH)
          .execute(),
      );
      if (changes.length === 0) return true;
      // By id and not by range: a change with a lower id may be committed at any moment.
      const ids = changes.map(({ id }) => id);
      await database.deleteFrom('unindexed').where('id', 'in', ids).execute();
      const seqs = [...new Set(changes.flatMap(({ run_seq }) => run_seq ?? []))];
      const notes = changes.flatMap(({ note_id }) => note_id ?? []);
      const tallies = [
        ...(seqs.length > 0 ? await this.indexRuns(database, seqs, describe) : []),
        ...(notes.length > 0 ? await droppedTriggers(database, notes, describe) : []),
      ];
      await addTallies(database, tallies, now);
      return true;
    });
  }

  async pruneTallies(before: number, now: number): Promise<void> {
    await transact(this.database, this.dialect, async (database) => {
      if (!(await this.lock(database))) return;
      for (const period of PERIOD_NAMES) {
        await database
          .deleteFrom('tallies')
          .where('period', '=', period)
          .where((row) => row.or([row('start', '<', startOf(period, now)), row('last_at', '<', before)]))
          .execute();
      }
    });
  }

  /** The lock is named after a table, so that installations in other schemas have their own. */
  private async lock(database: Database): Promise<boolean> {
    if (this.dialect === 'sqlite') return true;
    const { rows } = await sql<{ locked: boolean }>`
      select pg_try_advisory_xact_lock('run_terms'::regclass::oid::bigint) as locked`.execute(database);
    return rows[0]?.locked === true;
  }

  private async indexRuns(database: Database, seqs: number[], describe: DescribeRun): Promise<Tally[]> {
    const input = sql<
      string | null
    >`(select value from run_values where run_id = runs.id and name = 'input')`;
    const [runs, known] = await Promise.all([
      database
        .selectFrom('runs')
        .select(['seq', 'data', input.as('input')])
        .where('seq', 'in', seqs)
        .execute(),
      database.selectFrom('indexed_runs').selectAll().where('seq', 'in', seqs).execute(),
    ]);
    const before = new Map(known.map(({ seq, data }) => [seq, decode<Indexed>(data)]));
    const after = new Map<number, Indexed>();
    const tallies: Tally[] = [];
    for (const { seq, data, input } of runs) {
      const run = decode<RunRecord>(data);
      const edition = await this.editionOf(database, run.versionId);
      const terms = describe.termsOf({ run, input: input ?? undefined, edition });
      const keys = [...new Set(terms.map((term) => termKey(run.status, term)))];
      const retried = run.retriedAs === undefined ? undefined : true;
      after.set(seq, { keys, createdAt: run.createdAt, endedAt: run.endedAt, retried });
      tallies.push(...talliesOf(run, before.get(seq), describe));
    }
    const changed = seqs.filter((seq) => JSON.stringify(before.get(seq)) !== JSON.stringify(after.get(seq)));
    if (changed.length > 0) await replaceTerms(database, changed, before, after);
    return tallies;
  }

  private async editionOf(database: Database, versionId: string): Promise<Edition> {
    const known = this.editions.get(versionId);
    if (known) return known.edition;
    const row = await database
      .selectFrom('flow_versions')
      .select('compiled')
      .where('id', '=', versionId)
      .executeTakeFirst();
    const flow = row && decode<Flow>(row.compiled);
    const edition = flow?.kind === 'script' ? flow.edition : undefined;
    this.editions.set(versionId, { edition });
    return edition;
  }
}

async function replaceTerms(
  database: Database,
  seqs: number[],
  before: Map<number, Indexed>,
  after: Map<number, Indexed>,
): Promise<void> {
  const terms: Tables['run_terms'][] = [];
  const runs: Tables['indexed_runs'][] = [];
  const removals: Promise<unknown>[] = [];
  for (const seq of seqs) {
    const [old, indexed] = [before.get(seq), after.get(seq)];
    if (old) {
      const ofRun = database
        .deleteFrom('run_terms')
        .where('created_at', '=', old.createdAt)
        .where('seq', '=', seq);
      removals.push(ofRun.where('key', 'in', old.keys).execute());
    }
    if (!indexed) continue;
    const { keys, createdAt, endedAt = null } = indexed;
    terms.push(...keys.map((key) => ({ key, created_at: createdAt, seq, ended_at: endedAt })));
    runs.push({ seq, data: JSON.stringify(indexed) });
  }
  await Promise.all([...removals, database.deleteFrom('indexed_runs').where('seq', 'in', seqs).execute()]);
  for (const rows of insertChunks(terms)) await database.insertInto('run_terms').values(rows).execute();
  for (const rows of insertChunks(runs)) await database.insertInto('indexed_runs').values(rows).execute();
}

function talliesOf(run: RunRecord, known: Indexed | undefined, describe: DescribeRun): Tally[] {
  const { id, flow, outcome, createdAt, endedAt } = run;
  if (!outcome || endedAt === undefined) return [];
  const { status: kind, error = '' } = outcome;
  const tally: Tally = {
    time: endedAt,
    flow,
    kind,
    cause: kind === 'failed' ? describe.causeOf(flow, error) : '',
    durationMs: kind === 'cancelled' ? 0 : Math.max(0, endedAt - createdAt),
    example: { id, message: error.slice(0, LONGEST_MESSAGE) },
  };
  return [
    ...(known?.endedAt === undefined ? [tally] : []),
    ...(run.retriedAs !== undefined && !known?.retried ? [{ ...tally, isRetry: true }] : []),
  ];
}

async function droppedTriggers(database: Database, ids: number[], describe: DescribeRun): Promise<Tally[]> {
  const time = sql<number | null>`(select time from events where position = event_notes.position)`;
  const rows = await database
    .selectFrom('event_notes')
    .select(['data', time.as('time')])
    .where('id', 'in', ids)
    .execute();
  return rows.flatMap(({ data, time }) => {
    const note = decode<EventNote>(data);
    if (time === null || !isDroppedTrigger(note)) return [];
    const { type: kind, flow, position, message = '' } = note;
    const example = { id: String(position), message: message.slice(0, LONGEST_MESSAGE) };
    return { time, flow, kind, cause: describe.causeOf(flow, message), example };
  });
}
