import { RowCache } from '../commits/row-cache';
import type { Session } from '../commits/session';
import { statement } from '../commits/statement';
import { keyOf } from '../keys';
import type { Tables } from '../schema';

type Row = Tables['idempotency_keys'];

/** The ids that were given under `Idempotency-Key`s. `scope` is the route and its caller, followed by the key. */
export class IdempotencyKeys {
  private readonly rows: RowCache<string, Row, Row | undefined>;

  constructor(private readonly session: Session) {
    this.rows = new RowCache(session, {
      select: (list, keys) => statement(`select * from idempotency_keys where key in ${list}`, ...keys),
      keyOf: ({ key }) => key,
      toValue: ([row]) => row,
    });
  }

  prefetch(scope: string[]): Promise<unknown> {
    return this.rows.get(keyOf(...scope));
  }

  async recall(scope: string[], since: number): Promise<string | undefined> {
    const row = await this.rows.get(keyOf(...scope));
    return row && row.created_at > since ? row.answer : undefined;
  }

  remember(scope: string[], answer: string, now: number): Promise<void> {
    const row = { key: keyOf(...scope), answer, created_at: now };
    this.rows.set(row.key, row);
    this.session.writes.insert('idempotency_keys', row, { key: ['key'] });
    return Promise.resolve();
  }
}
