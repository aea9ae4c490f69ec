/** Records go in and out as copies, as they do with a database. This gives what JSON would, several times as fast. */
export function copy<Value>(value: Value): Value {
  if (typeof value !== 'object' || value === null) return value;
  if (Array.isArray(value)) return value.map(copy) as Value;
  const copied: Partial<Value> = {};
  for (const key in value) if (value[key] !== undefined) copied[key] = copy(value[key]);
  return copied as Value;
}

export const give = <Record>(record: Record): Promise<Record> => Promise.resolve(copy(record));
export const done = (_change?: unknown): Promise<void> => Promise.resolve();

export function append<Item>(lists: Map<string, Item[]>, key: string, item: Item): void {
  const list = lists.get(key);
  if (list) list.push(item);
  else lists.set(key, [item]);
}
