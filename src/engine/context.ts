import type { Entries } from './flow';

/** Stands for rendered entries that pass the limit by themselves, and so could not travel to the run. */
export const TOO_LARGE = 'too large';

export type NewContext = Entries | typeof TOO_LARGE;

/** Never changes `base`, so a scope that was handed out stays as it was. */
export function merged<Value>(base: Entries<Value>, added: Entries<Value>): Entries<Value> {
  return added.length === 0 ? base : [...new Map([...base, ...added])];
}

/** The bytes that entries take in a Temporal payload: JSON, in UTF-8. */
export function sizeOf(entries: Entries): number {
  const json = JSON.stringify(entries);
  let bytes = json.length;
  for (let index = 0; index < json.length; index++) {
    const unit = json.charCodeAt(index);
    const isSurrogate = unit >= 0xd800 && unit <= 0xdfff;
    if (unit >= 0x80) bytes += unit < 0x800 || isSurrogate ? 1 : 2;
  }
  return bytes;
}

export function shorten(text: string, length: number): string {
  return text.length <= length ? text : `${text.slice(0, length - 1).replace(/[\ud800-\udbff]$/, '')}…`;
}
