import { chunksOf } from '../chunks';
import type { Session } from './session';
import { placeholders, type Statement } from './statement';

interface Source<Key, Row, Value> {
  /** `list` has a placeholder for each key. */
  select(list: string, keys: Key[]): Statement;
  keyOf(row: Row): Key;
  /** A key may have no rows, or many. */
  toValue(rows: Row[]): Value;
}

/**
 * What one transaction has read or written, by key. Keys that are asked for together are read by one statement. Since
 * each write is noted here, a key that is not known has no buffered write, and reading it need not send any.
 */
export class RowCache<Key, Row, Value> {
  private readonly known = new Map<Key, Promise<Value>>();
  private gathering: { keys: Key[]; rows: Promise<Map<Key, Row[]>> } | undefined;

  constructor(
    private readonly session: Session,
    private readonly source: Source<Key, Row, Value>,
  ) {
    session.caches.push(this.known);
  }

  get(key: Key): Promise<Value> {
    const known = this.known.get(key);
    if (known) return known;
    const { keys, rows } = (this.gathering ??= this.gather());
    keys.push(key);
    const value = rows.then((byKey) => this.source.toValue(byKey.get(key) ?? []));
    this.known.set(key, value);
    return value;
  }

  has(key: Key): boolean {
    return this.known.has(key);
  }

  set(key: Key, value: Value): void {
    this.known.set(key, Promise.resolve(value));
  }

  private gather(): NonNullable<typeof this.gathering> {
    const keys: Key[] = [];
    const reading = this.session.read<Row>(() => {
      this.gathering = undefined;
      return [...chunksOf(keys)].map((chunk) => this.source.select(placeholders(chunk), chunk));
    });
    const rows = reading.then((all) => {
      const byKey = new Map<Key, Row[]>();
      for (const row of all) {
        const key = this.source.keyOf(row);
        if (!byKey.get(key)?.push(row)) byKey.set(key, [row]);
      }
      return byKey;
    });
    return { keys, rows };
  }
}
