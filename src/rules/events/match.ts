import type { Entries, Keystroke } from '../../engine/flow';
import { readPath } from '../../engine/match-path';
import type { Topic } from '../../ledger/ledger';
import type { LogEntry } from '../../ledger/records';
import { printValue, type JsonValue } from '../../template';
import { payloadOf } from '../rendering/values';

const MODIFIERS = ['ctrl', 'alt', 'shift', 'meta'] as const;

export function topicOf({ pack, name }: LogEntry): Topic {
  return { packName: pack.name, name };
}

/** The value at a path of the payload, as a template would print it. Undefined if it is absent or null. */
export function textAt(entry: LogEntry, path: string): string | undefined {
  const payload = payloadOf(entry);
  // A form's field may be named `items[0]`, so brackets are first taken to be part of a key.
  const bracketed = (): string[] | undefined => (path.includes('[') ? readPath(path) : undefined);
  const value = valueAt(payload, path.split('.')) ?? valueAt(payload, bracketed());
  return value === undefined || value === null ? undefined : printValue(value);
}

/** Keys that lead nowhere one by one are also tried joined by their dots. HTTP's header names have no letter case. */
function valueAt(
  value: JsonValue | undefined,
  keys: string[] | undefined,
  parent = '',
): JsonValue | undefined {
  if (!keys) return undefined;
  const [first] = keys;
  if (first === undefined) return value;
  if (Array.isArray(value))
    return /^\d+$/.test(first) ? valueAt(value[Number(first)], keys.slice(1)) : undefined;
  if (!(value instanceof Map)) return undefined;
  for (let length = 1; length <= keys.length; length++) {
    const key = keys.slice(0, length).join('.');
    const member = value.get(key) ?? (parent.toLowerCase() === 'headers' ? inAnyCase(value, key) : undefined);
    const found = member === undefined ? undefined : valueAt(member, keys.slice(length), key);
    if (found !== undefined) return found;
  }
  return undefined;
}

function inAnyCase(map: Map<string, JsonValue>, key: string): JsonValue | undefined {
  const wanted = key.toLowerCase();
  for (const [name, value] of map) if (name.toLowerCase() === wanted) return value;
  return undefined;
}

/** What a wait is filed under. It is stored, so it must never change. */
export function waitKey({ packName, name }: Topic, match: Entries): string {
  return JSON.stringify([packName, name, match.toSorted(([a], [b]) => (a < b ? -1 : 1))]);
}

/** The keys of all waits whose `match` this event satisfies. */
export function keysOf(entry: LogEntry, shapes: string[][]): string[] {
  return shapes.flatMap((paths) => {
    const match = paths.flatMap((path): Entries => {
      const text = textAt(entry, path);
      return text === undefined ? [] : [[path, text]];
    });
    return match.length === paths.length ? [waitKey(topicOf(entry), match)] : [];
  });
}

export function keystrokeOf(entry: LogEntry): Keystroke | undefined {
  const payload = payloadOf(entry);
  const key = textAt(entry, 'key')?.toLowerCase();
  if (!(payload instanceof Map) || key === undefined) return undefined;
  const held = (modifier: string): boolean => payload.get(`${modifier}Key`) === true;
  return { key, ctrlKey: held('ctrl'), altKey: held('alt'), shiftKey: held('shift'), metaKey: held('meta') };
}

export function spellKeystroke(keystroke: Keystroke): string {
  return [...MODIFIERS.filter((modifier) => keystroke[`${modifier}Key`]), keystroke.key].join('+');
}
