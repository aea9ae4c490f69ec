import type { Items } from '../ledger/items';
import type { DatastoreItem } from '../ledger/records';
import { jsonItem } from '../rules/items';
import { itemValue } from '../rules/rendering/values';
import { toJsonValue, type Value } from '../template';
import type { LedgerObserver } from './observer';

interface Source {
  now(): number;
  /** Asked for an item that has been neither set nor deleted here. */
  load?: (key: string) => Promise<Value | undefined>;
}

export class MemoryItems implements Items {
  readonly values = new Map<string, Value>();
  private readonly expiries = new Map<string, number>();
  private readonly deleted = new Set<string>();

  constructor(
    private readonly source: Source,
    private readonly observer: LedgerObserver,
  ) {}

  value(key: string): Value | undefined | Promise<Value | undefined> {
    if ((this.expiries.get(key) ?? Infinity) <= this.source.now()) this.remove(key);
    if (this.values.has(key)) return this.values.get(key);
    return this.deleted.has(key) ? undefined : this.source.load?.(key);
  }

  /** Takes the items that have lapsed out of `values`. */
  sweep(): void {
    for (const [key, time] of this.expiries) if (time <= this.source.now()) this.remove(key);
  }

  async get(key: string): Promise<DatastoreItem | undefined> {
    const value = await this.value(key);
    return value === undefined ? undefined : jsonItem(key, toJsonValue(value), this.expiries.get(key));
  }

  put(item: DatastoreItem): Promise<'created' | 'replaced'> {
    this.observer.item?.(item.key, item);
    const replaced = this.remove(item.key);
    this.values.set(item.key, itemValue(item));
    if (item.expiresAt !== undefined) this.expiries.set(item.key, item.expiresAt);
    return Promise.resolve(replaced ? 'replaced' : 'created');
  }

  delete(key: string): Promise<boolean> {
    this.observer.item?.(key, undefined);
    return Promise.resolve(this.remove(key));
  }

  private remove(key: string): boolean {
    if (this.source.load) this.deleted.add(key);
    this.expiries.delete(key);
    return this.values.delete(key);
  }
}
