import { randomInt } from 'node:crypto';
import { CompiledQuery, type DatabaseConnection, type QueryResult } from 'kysely';
import { evictingFrozenHolder } from '../connection/frozen-holder';
import type { Database, Dialect, Tables } from '../schema';
import { roundTrip, type Step } from './round-trip';
import { compile, statement, type Statement } from './statement';
import { WriteBuffer } from './write-buffer';

export type LogState = Tables['log_state'];

/** Another process has committed since the state that an optimistic session began from. */
export class Conflict extends Error {}

interface Request {
  /** Called as the round trip leaves, so that what is asked for together can share a statement. */
  queries(): CompiledQuery[];
  /** It must see the buffered writes, or is itself one. */
  inOrder: boolean;
  resolve(results: QueryResult<unknown>[]): void;
  reject(error: unknown): void;
}

const raw = (text: string): CompiledQuery => CompiledQuery.raw(text);
// Whatever PostgreSQL's default, what follows the lock must see what the lock's last holder wrote.
const BEGIN = { sqlite: raw('begin'), postgres: raw('begin isolation level read committed') };
const LOCK = { sqlite: raw('select * from log_state'), postgres: raw('select * from log_state for update') };
const VERSION = raw('select version from log_state');
const COMMIT = raw('commit');
const ROLLBACK = raw('rollback');
const NOT_NULL_VIOLATION = '23502';

/**
 * One transaction's connection, which spends as few round trips as it can. Writes are buffered, and reads that are
 * made together leave together.
 *
 * A session that is given the state of this process's last commit is optimistic. It reads without the log's lock, and
 * then locks, writes and commits in one round trip. Every commit changes `log_state.version`, so the one check that
 * it is unchanged stands for all that was read. Any other session locks with its first round trip.
 */
export class Session {
  readonly writes = new WriteBuffer();
  /** What the ledger remembers of its rows. It is forgotten after SQL that may have changed any of them. */
  readonly caches: { clear(): void }[] = [];
  /** What the commit stores. */
  state: LogState;
  isClosed = false;
  /** The database refused a statement, so nothing was committed. The statement may be any earlier write's. */
  wasRefused = false;
  private requests: Request[] = [];
  private sending: Promise<void> = Promise.resolve();
  private failure: { error: unknown } | undefined;
  private stored: LogState | undefined;
  private isLocked = false;
  private isChecked = false;
  private hasWritten = false;

  constructor(
    private readonly pool: Database,
    private readonly connection: DatabaseConnection,
    readonly dialect: Dialect,
    assumed: LogState | undefined,
  ) {
    this.stored = assumed;
    this.state = { position: 0, time: 0, catalog: '', items: 0, version: 0, ...assumed };
  }

  /** Resolves once `state` is known. */
  async open(): Promise<void> {
    if (!this.stored) await this.request(() => [], false);
  }

  /** Does not see the buffered writes, which the caller must know about. Several statements give their rows together. */
  async read<Row>(statements: Statement | (() => Statement[])): Promise<Row[]> {
    const all = (): Statement[] => (typeof statements === 'function' ? statements() : [statements]);
    const results = await this.request(() => all().map((each) => compile(each, this.dialect)), false);
    return results.flatMap(({ rows }) => rows as Row[]);
  }

  /** Sees the buffered writes. If there are any to see, that takes the lock. */
  async select<Row>(select: Statement): Promise<Row[]> {
    return (await this.execute<Row>(compile(select, this.dialect), false)).rows;
  }

  async execute<Row>(query: CompiledQuery, mayWrite: boolean): Promise<QueryResult<Row>> {
    if (mayWrite && this.isClosed) throw new Error('The transaction has ended.');
    this.hasWritten ||= mayWrite;
    const [result] = await this.request(() => [query], mayWrite || this.writes.affects(query.sql));
    if (mayWrite) for (const cache of this.caches) cache.clear();
    return result as QueryResult<Row>;
  }

  async commit(): Promise<void> {
    await this.sending;
    if (this.failure) throw this.failure.error;
    const steps = this.hasChanges() ? this.flush(true) : [];
    if (this.isLocked) await this.send([...steps, { query: COMMIT }]);
    else if (!this.isChecked) await this.send([this.checkVersion()]);
    this.isClosed = true;
  }

  /** Never fails: after a full disk or a lost connection a rollback's own error would hide the cause. */
  async rollback(): Promise<void> {
    this.isClosed = true;
    await this.sending;
    if (this.isLocked) await this.connection.executeQuery(ROLLBACK).catch(() => undefined);
  }

  private hasChanges(): boolean {
    const { state, stored } = this;
    const isAsStored =
      state.position === stored?.position && state.time === stored.time && state.catalog === stored.catalog;
    return this.hasWritten || !this.writes.isEmpty || !isAsStored;
  }

  private async request(queries: Request['queries'], inOrder: boolean): Promise<QueryResult<unknown>[]> {
    if (this.isClosed) {
      // A slow rendering goes on after its transaction has ended, and may still need an event or a value.
      await nextTick();
      return Promise.all(queries().map((query) => this.pool.executeQuery(query)));
    }
    return new Promise((resolve, reject) => {
      if (this.requests.push({ queries, inOrder, resolve, reject }) > 1) return;
      this.sending = this.sending.then(nextTick).then(() => this.sendRequests());
    });
  }

  private async sendRequests(): Promise<void> {
    const requests = this.requests.splice(0);
    try {
      if (this.failure) throw this.failure.error;
      const steps = this.stored ? [] : this.lock();
      if (requests.some(({ inOrder }) => inOrder)) steps.push(...this.flush(false));
      const answers = requests.map((request) => {
        const results: QueryResult<unknown>[] = [];
        for (const query of request.queries()) steps.push({ query, take: (result) => results.push(result) });
        return () => request.resolve(results);
      });
      // Last, so that it vouches for the reads before it.
      if (!this.isLocked) steps.push(this.checkVersion());
      await this.send(steps);
      for (const answer of answers) answer();
    } catch (error) {
      this.failure ??= { error };
      for (const request of requests) request.reject(error);
    }
  }

  private lock(): Step[] {
    this.isLocked = true;
    const take = ({ rows: [state] }: QueryResult<unknown>): void => {
      this.stored = state as LogState;
      this.state = { ...this.stored };
    };
    return [{ query: BEGIN[this.dialect] }, { query: LOCK[this.dialect], take }];
  }

  private checkVersion(): Step {
    return {
      query: VERSION,
      take: ({ rows: [row] }) => {
        if ((row as LogState).version !== this.state.version) throw new Conflict();
        this.isChecked = true;
      },
    };
  }

  /** The buffered writes, behind the lock. */
  private flush(isLast: boolean): Step[] {
    const steps: Step[] = this.isLocked ? [] : [{ query: BEGIN[this.dialect] }];
    if (isLast || !this.isLocked) steps.push({ query: this.storeState() });
    this.isLocked = true;
    for (const write of this.writes.drain(this.dialect)) {
      this.hasWritten = true;
      steps.push({ query: compile(write, this.dialect), take: ({ rows }) => write.returning?.take(rows) });
    }
    return steps;
  }

  /** Locks the row. If its version is not ours it becomes null, which is an error, so nothing after this is done. */
  private storeState(): CompiledQuery {
    const { version: before, position, time, catalog, items } = this.state;
    // Random, since after a restore or a failover a counter could come round to a number that a process remembers.
    this.state.version = randomInt(2 ** 47);
    const text = `update log_state set version = case when version = ? then cast(? as bigint) end,
      position = ?, time = ?, catalog = ?, items = ?`;
    return compile(statement(text, before, this.state.version, position, time, catalog, items), this.dialect);
  }

  private async send(steps: Step[]): Promise<void> {
    const sent = roundTrip(this.connection, this.dialect, steps);
    try {
      await (steps[0]?.query === BEGIN.postgres ? evictingFrozenHolder(this.pool, sent) : sent);
    } catch (error) {
      const { code, table, severity } = error as { code?: string; table?: string; severity?: string };
      if (code === NOT_NULL_VIOLATION && table === 'log_state') throw new Conflict();
      this.wasRefused = this.dialect === 'sqlite' || severity !== undefined;
      throw error;
    }
  }
}

/** Resolves once all that is running has got as far as it can without I/O. */
function nextTick(): Promise<void> {
  return new Promise((resolve) => process.nextTick(resolve));
}
