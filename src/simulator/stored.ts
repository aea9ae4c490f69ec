/** Records go in and out as copies, as they do with a database. */
export function copy<Record>(record: Record): Record {
  return record === undefined ? record : (JSON.parse(JSON.stringify(record)) as Record);
}

export const give = <Record>(record: Record): Promise<Record> => Promise.resolve(copy(record));
export const done = (_change?: unknown): Promise<void> => Promise.resolve();

export function append<Item>(lists: Map<string, Item[]>, key: string, item: Item): void {
  const list = lists.get(key);
  if (list) list.push(item);
  else lists.set(key, [item]);
}
