/** An index: each item is filed under one key, and a group keeps the order in which its items joined. */
export class Groups<Item> {
  private readonly groups = new Map<string, Map<string, Item>>();
  private readonly keys = new Map<string, string>();

  get(key: string): Item[] {
    return [...(this.groups.get(key)?.values() ?? [])];
  }

  each(key: string): Iterable<Item> {
    return this.groups.get(key)?.values() ?? [];
  }

  /** Files the item with this id under `key`. Without a key, it leaves the index. */
  file(id: string, item: Item, key: string | undefined): void {
    const former = this.keys.get(id);
    if (former !== undefined && former !== key) {
      const group = this.groups.get(former);
      if (group?.delete(id) && group.size === 0) this.groups.delete(former);
      this.keys.delete(id);
    }
    if (key === undefined) return;
    this.keys.set(id, key);
    this.groups.set(key, (this.groups.get(key) ?? new Map<string, Item>()).set(id, item));
  }
}
