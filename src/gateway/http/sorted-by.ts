/** By UTF-8 bytes, as Flyte sorts names, whatever the locale. A later key breaks ties. */
export function sortedBy<Item>(items: Item[], ...keys: ((item: Item) => string)[]): Item[] {
  return items
    .map((item) => ({ item, bytes: Buffer.from(keys.map((key) => key(item)).join('\0')) }))
    .sort((a, b) => Buffer.compare(a.bytes, b.bytes))
    .map(({ item }) => item);
}
