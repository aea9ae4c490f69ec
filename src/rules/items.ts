import type { DatastoreItem } from '../ledger/records';
import { JsonNumber, stringifyJson, toJsonValue, type JsonValue } from '../template';
import { describeValue } from '../language/inputs/check-input';
import type { RuleEnvironment } from './environment';
import { RenderError } from './rendering/render-error';
import { quote } from './rendering/renderer';
import { itemValue } from './rendering/values';

const LONGEST_KEY = 1000;
const NUMBER = /^([-+]?\d+)(?:\.(\d+))?$/;

/** What a `store` does. It has one of `value`, `add` and `delete`. */
export interface ItemChange {
  key: string;
  value?: JsonValue;
  add?: JsonValue;
  delete?: true;
  ttlMs?: number;
}

/** Gives the item's new value, or null once it is deleted. */
export async function storeItem(env: RuleEnvironment, change: ItemChange): Promise<JsonValue> {
  const { key, add, ttlMs } = change;
  const { items } = env.ledger;
  if (key.trim() === '' || key.length > LONGEST_KEY)
    throw new RenderError(`The key is ${quote(key)}, but it must have 1 to ${LONGEST_KEY} characters.`);
  if (change.delete) return items.delete(key).then(() => null);

  const earlier = await items.get(key);
  const value = add === undefined ? (change.value ?? null) : sum(earlier, add);
  // A counter keeps the time at which it lapses, so that it counts within one span and does not prolong itself.
  const kept = add === undefined ? undefined : earlier?.expiresAt;
  const expiresAt = kept ?? (ttlMs === undefined ? undefined : env.now() + ttlMs);
  await items.put({ ...jsonItem(key, value, expiresAt), description: earlier?.description ?? '' });
  return value;
}

export function jsonItem(key: string, value: JsonValue, expiresAt?: number): DatastoreItem {
  const bytes = new TextEncoder().encode(stringifyJson(value));
  return { key, description: '', contentType: 'application/json', value: bytes, expiresAt };
}

function sum(item: DatastoreItem | undefined, add: JsonValue): JsonNumber {
  const held = item ? toJsonValue(itemValue(item)) : new JsonNumber('0');
  const [left, right] = [digitsOf(held), digitsOf(add)];
  if (right === undefined) throw new RenderError(`"add" needs a number, but it is ${describeValue(add)}.`);
  if (left === undefined) {
    throw new RenderError(
      `The datastore item ${quote(item?.key ?? '')} is ${describeValue(held)}, so nothing can be added to it. Store a number in it, or delete it.`,
    );
  }
  return new JsonNumber(addDecimals(left, right));
}

/** Edition 1 and items stored as text give their numbers as text. */
function digitsOf(value: JsonValue): string | undefined {
  if (value instanceof JsonNumber) return Number.isFinite(Number(value.text)) ? value.text : undefined;
  return typeof value === 'string' && NUMBER.test(value.trim()) ? value.trim() : undefined;
}

/** Digit by digit, so that ten times 0.1 is 1 and a large count loses nothing. */
function addDecimals(left: string, right: string): string {
  const terms = [NUMBER.exec(left), NUMBER.exec(right)].filter((term) => term !== null);
  if (terms.length < 2) {
    const total = Number(left) + Number(right);
    if (Number.isFinite(total)) return String(total);
    throw new RenderError(`${left} and ${right} add up to more than a number can hold.`);
  }
  const places = Math.max(...terms.map(([, , fraction = '']) => fraction.length));
  const total = terms.reduce(
    (all, [, whole = '', fraction = '']) => all + BigInt(whole + fraction.padEnd(places, '0')),
    0n,
  );
  const digits = String(total < 0n ? -total : total).padStart(places + 1, '0');
  const fraction = digits.slice(digits.length - places).replace(/0+$/, '');
  return `${total < 0n ? '-' : ''}${digits.slice(0, digits.length - places)}${fraction && `.${fraction}`}`;
}
