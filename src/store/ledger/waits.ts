import type { Waits } from '../../ledger/ledger';
import type { WaitRecord } from '../../ledger/records';
import { RowCache } from '../commits/row-cache';
import type { Session } from '../commits/session';
import { statement } from '../commits/statement';
import { decode, keyOf } from '../keys';
import type { Tables } from '../schema';

type Row = Tables['waits'];

export class SqlWaits implements Waits {
  private readonly byKey: RowCache<string, Row, Row[]>;
  private readonly byRun: RowCache<string, Row, Row[]>;
  /** What this transaction has put or removed, by run. It overrides what was read. */
  private readonly changed = new Map<string, { allRemoved: boolean; waits: Map<number, Row | undefined> }>();
  private readonly putByKey = new Map<string | null, Row[]>();

  constructor(private readonly session: Session) {
    const by = (column: 'match_key' | 'run_id'): RowCache<string, Row, Row[]> =>
      new RowCache(session, {
        select: (list, keys) => statement(`select * from waits where ${column} in ${list}`, ...keys),
        keyOf: (row) => row[column] ?? '',
        toValue: (rows) => rows,
      });
    this.byKey = by('match_key');
    this.byRun = by('run_id');
    session.caches.push(this.changed, this.putByKey);
  }

  async get(runId: string, wait: number): Promise<WaitRecord | undefined> {
    const row = this.isChanged(runId, wait)
      ? this.changed.get(runId)?.waits.get(wait)
      : (await this.byRun.get(runId)).find((stored) => stored.wait === wait);
    return row && decode<WaitRecord>(row.data);
  }

  put(record: WaitRecord): Promise<void> {
    const { runId, wait, key } = record;
    const row = {
      run_id: runId,
      wait,
      match_key: key === undefined ? null : keyOf(key),
      data: JSON.stringify(record),
    };
    this.changesOf(runId).set(wait, row);
    if (!this.putByKey.get(row.match_key)?.push(row)) this.putByKey.set(row.match_key, [row]);
    this.session.writes.insert('waits', row, { key: ['run_id', 'wait'], subject: runId });
    return Promise.resolve();
  }

  prefetch(keys: string[]): Promise<unknown>[] {
    return keys.map((key) => this.byKey.get(keyOf(key)));
  }

  async find(keys: string[]): Promise<WaitRecord[]> {
    const indexKeys = [...new Set(keys.map((key) => keyOf(key)))];
    const stored = (await Promise.all(indexKeys.map((key) => this.byKey.get(key)))).flat();
    const put = indexKeys.flatMap((key) => this.putByKey.get(key) ?? []);
    return [
      ...stored.filter((row) => !this.isChanged(row.run_id, row.wait)),
      ...put.filter((row) => this.changed.get(row.run_id)?.waits.get(row.wait) === row),
    ].map(({ data }) => decode<WaitRecord>(data));
  }

  remove(runId: string, wait?: number): Promise<void> {
    if (wait === undefined) this.changed.set(runId, { allRemoved: true, waits: new Map() });
    else this.changesOf(runId).set(wait, undefined);
    this.session.writes.delete('waits', wait === undefined ? { run_id: runId } : { run_id: runId, wait }, {
      subject: runId,
    });
    return Promise.resolve();
  }

  private isChanged(runId: string, wait: number): boolean {
    const changes = this.changed.get(runId);
    return changes !== undefined && (changes.allRemoved || changes.waits.has(wait));
  }

  private changesOf(runId: string): Map<number, Row | undefined> {
    const changes = this.changed.get(runId) ?? {
      allRemoved: false,
      waits: new Map<number, Row | undefined>(),
    };
    this.changed.set(runId, changes);
    return changes.waits;
  }
}
