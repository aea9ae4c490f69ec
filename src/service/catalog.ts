import { LRUCache } from 'lru-cache';
import type { FlowVersion } from '../ledger/records';
import { FlowIndex, itemValue } from '../rules';
import type { LogTransaction, Store, StoredPack } from '../store';
import type { Value } from '../template';

const CACHED_VERSION_CHARACTERS = 32_000_000;
const CACHED_ITEM_BYTES = 32_000_000;

/**
 * Flows, packs and datastore items, kept ready. Each transaction names the catalog that it sees, so a change made
 * through any gateway counts here from the next transaction on.
 */
export class Catalog {
  flows = new FlowIndex([], []);
  private name: string | undefined;
  private live = new Map<string, FlowVersion>();
  private readonly packs = new Map<string, StoredPack>();
  private readonly retired = new LRUCache<string, FlowVersion>({ maxSize: CACHED_VERSION_CHARACTERS });
  private readonly items = new LRUCache<string, { value: Value | undefined }>({ maxSize: CACHED_ITEM_BYTES });

  constructor(private readonly store: Store) {}

  async refresh(within: LogTransaction): Promise<void> {
    if (this.name === within.catalogVersion) return;
    const live = new Map<string, FlowVersion>();
    for (const id of await this.store.flows.liveIds(within)) {
      const version = await this.version(id, within);
      if (version) live.set(id, version);
    }
    this.flows = new FlowIndex([...live.values()], await this.store.flows.waitShapes(within));
    this.live = live;
    this.packs.clear();
    this.items.clear();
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

  item(key: string, within: LogTransaction): Value | undefined | Promise<Value | undefined> {
    const known = this.items.get(key);
    if (known) return known.value;
    return this.store.datastore.get(key, within).then((item) => {
      const value = item && itemValue(item);
      this.items.set(key, { value }, { size: key.length + (item?.value.length ?? 0) + 100 });
      return value;
    });
  }
}
