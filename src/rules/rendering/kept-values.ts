import { LRUCache } from 'lru-cache';
import type { Edition, Entries } from '../../engine/flow';
import {
  decodeValue,
  encodeValue,
  stringifyJson,
  toJsonValue,
  type JsonValue,
  type Value,
} from '../../template';

// Values that a run keeps for itself. They are stored as text, which in edition 2 holds their types too.

/** A context is read by every statement, and changed by few. */
const decoded = new LRUCache<string, { value: Value }>({
  maxSize: 2_000_000,
  sizeCalculation: (_value, text) => text.length + 200,
});
const contexts = new WeakMap<Entries, Value>();

/** For a loop's list, and what it collects. Edition 1 keeps JSON, in which a time is text. */
export function encodeKept(value: Value, edition: Edition): string {
  return edition ? encodeValue(value) : stringifyJson(toJsonValue(value));
}

/** A stored context, as the variable `Context`. */
export function contextValue(context: Entries, edition: Edition): Value {
  if (!edition) return new Map(context);
  const value = contexts.get(context) ?? new Map(context.map(([key, text]) => [key, entryValue(text)]));
  contexts.set(context, value);
  return value;
}

/** A stored context, as people and clients see it. In edition 1 every value is text. */
export function contextJson(context: Entries, edition: Edition): Map<string, JsonValue> {
  return new Map<string, JsonValue>(
    edition ? context.map(([key, text]) => [key, toJsonValue(entryValue(text))]) : context,
  );
}

function entryValue(text: string): Value {
  const known = decoded.get(text);
  if (known) return known.value;
  const value = decodeValue(text);
  decoded.set(text, { value });
  return value;
}
