import { LRUCache } from 'lru-cache';
import type { FlowVersion } from '../ledger/records';
import { FlowIndex, itemValue } from '../rules';
import { keyOf, type LogTransaction, type Store, type StoredPack } from '../store';
import type { Value } from '../template';

const CACHED_VERSION_CHARACTERS = 32_000_000;
const CACHED_ITEM_BYTES = 32_000_000;

interface CachedItem {
  value: Value | undefined;
  expiresAt?: number | undefined;
}

/**
 * Flows, packs and datastore items, kept ready. Each transaction names the catalog that it sees, and counts the changes
 * of items, so a change made through any gateway counts here from the next transaction on.
 */
export class Catalog {
  flows = new FlowIndex([], []);
  /** The `catalogVersion` of what is cached. */
  name: string | undefined;
  private live = new Map<string, FlowVersion>();
  private itemChanges: number | undefined;
  private readonly packs = new Map<string, StoredPack>();
  private readonly retired = new LRUCache<string, FlowVersion>({ maxSize: CACHED_VERSION_CHARACTERS });
  /** By `keyOf`. */
  private readonly items = new LRUCache<string, CachedItem>({ maxSize: CACHED_ITEM_BYTES });

  constructor(private readonly store: Store) {}

  async refresh(within: LogTransaction): Promise<void> {
    if (this.itemChanges !== within.committedItemChanges) await this.dropChangedItems(within);
    if (this.name === within.catalogVersion) return;
    const { flows } = this.store;
    const [ids, shapes, pauses] = await Promise.all([
      flows.liveIds(within),
      flows.waitShapes(within),
      within.admission.pauses(),
    ]);
    const versions = await Promise.all(ids.map((id) => this.version(id, within)));
    const live = versions.filter((version) => version !== undefined);
    this.flows = new FlowIndex(live, shapes, pauses);
    this.live = new Map(live.map((version) => [version.id, version]));
    this.packs.clear();
    this.name = within.catalogVersion;
  }

  /** Versions never change, so this needs no transaction. Inside one, it must be given it. */
  async version(id: string, within?: LogTransaction): Promise<FlowVersion | undefined> {
    const known = this.live.get(id) ?? this.retired.get(id);
    if (known) return known;
    const stored = await this.store.flows.getVersion(id, within);
    if (!stored) return undefined;
    const version = { id, flow: stored.flow };
    this.retired.set(id, version, { size: stored.document.length + 1 });
    return version;
  }

  async pack(id: string, within: LogTransaction): Promise<StoredPack | undefined> {
    const pack = this.packs.get(id) ?? (await this.store.packs.get(id, within));
    if (pack) this.packs.set(id, pack);
    return pack;
  }

  /** As the last transaction saw it, if one has. */
  cachedPack(id: string): StoredPack | undefined {
    return this.packs.get(id);
  }

  item(key: string, within: LogTransaction): Value | undefined | Promise<Value | undefined> {
    const indexKey = keyOf(key);
    const current = ({ value, expiresAt = Infinity }: CachedItem): Value | undefined =>
      expiresAt > within.log.head.time ? value : undefined;
    // Only what is committed may be cached, and only while no later change can have been missed.
    const isShared = (): boolean => !within.changedItems.has(indexKey) && !within.session.isClosed;
    const known = within.changedItems.has(indexKey) ? undefined : this.items.get(indexKey);
    if (known) return current(known);
    return this.store.datastore.get(key, within).then((item) => {
      const loaded: CachedItem = { ...item, value: item && itemValue(item) };
      if (isShared())
        this.items.set(indexKey, loaded, { size: key.length + (item?.value.length ?? 0) + 100 });
      return current(loaded);
    });
  }

  private async dropChangedItems(within: LogTransaction): Promise<void> {
    const { itemChanges, items } = this;
    const keys =
      itemChanges === undefined || items.size === 0 ? undefined : await within.itemsChangedSince(itemChanges);
    if (!keys) items.clear();
    for (const key of keys ?? []) items.delete(key);
    this.itemChanges = within.committedItemChanges;
  }
}
