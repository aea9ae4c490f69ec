import type { Laps, Log } from '../../ledger/ledger';
import type { LapRecord } from '../../ledger/records';
import { RowCache } from '../commits/row-cache';
import type { Session } from '../commits/session';
import { statement } from '../commits/statement';

export class SqlLaps implements Laps {
  private readonly laps: RowCache<string, LapRecord, LapRecord | undefined>;

  constructor(
    private readonly session: Session,
    private readonly log: Log,
  ) {
    this.laps = new RowCache(session, {
      select: (list, origins) =>
        statement(
          `select origin, count, paced_at as "pacedAt" from laps where origin in ${list}`,
          ...origins,
        ),
      keyOf: ({ origin }) => origin,
      toValue: ([lap]) => lap && { ...lap },
    });
  }

  get(origin: string): Promise<LapRecord | undefined> {
    return this.laps.get(origin);
  }

  put(lap: LapRecord): Promise<void> {
    const { origin, count, pacedAt } = lap;
    this.laps.set(origin, lap);
    const row = { origin, count, paced_at: pacedAt, updated_at: this.log.head.time };
    this.session.writes.insert('laps', row, { key: ['origin'] });
    return Promise.resolve();
  }
}
