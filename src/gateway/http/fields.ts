import type { Entries } from '../../engine/flow';
import { JsonNumber, type JsonValue } from '../../template';
import { Problem } from './problem';

/**
 * An object in a request's body, read as Go reads JSON: keys match in any letter case, the last match wins,
 * unknown keys are ignored, and null stands for nothing. A field of the wrong type is a 400 that names it.
 */
export class Fields {
  private readonly members: Map<string, JsonValue>;

  constructor(
    value: JsonValue,
    private readonly place = '',
  ) {
    if (value !== null && !(value instanceof Map)) throw wrongType(place, 'an object', value);
    this.members = value ?? new Map<string, JsonValue>();
  }

  /** Any JSON value, null included. */
  value(key: string): JsonValue | undefined {
    const wanted = key.toLowerCase();
    let found: JsonValue | undefined;
    for (const [name, value] of this.members) if (name.toLowerCase() === wanted) found = value;
    return found;
  }

  text(key: string): string | undefined {
    const value = this.value(key) ?? undefined;
    return value === undefined ? undefined : asText(value, this.placeOf(key));
  }

  /** `purpose` ends the sentence "Give …". */
  requiredText(key: string, purpose: string): string {
    const text = this.text(key);
    if (!text) throw Problem.invalid(`"${this.placeOf(key)}" is missing or empty. Give ${purpose}.`);
    return text;
  }

  /** Without `fallback`, it is required. */
  choice<Choice extends string>(key: string, choices: readonly Choice[], fallback?: Choice): Choice {
    const text = this.text(key) ?? fallback;
    const choice = choices.find((candidate) => candidate === text);
    if (choice !== undefined) return choice;
    const given = text === undefined ? 'missing' : JSON.stringify(text.slice(0, 100));
    throw Problem.invalid(`"${this.placeOf(key)}" must be one of ${choices.join(', ')}, but is ${given}.`);
  }

  flag(key: string): boolean {
    const value = this.value(key) ?? false;
    if (typeof value !== 'boolean') throw wrongType(this.placeOf(key), 'true or false', value);
    return value;
  }

  object(key: string): Fields | undefined {
    const value = this.value(key) ?? undefined;
    return value === undefined ? undefined : new Fields(value, this.placeOf(key));
  }

  /** For the few bodies in which a misspelled key must not be ignored. */
  refuseOtherKeys(known: string[], tolerated: string[] = []): void {
    const allowed = new Set([...known, ...tolerated].map((name) => name.toLowerCase()));
    const other = [...this.members.keys()].find((key) => !allowed.has(key.toLowerCase()));
    if (other === undefined) return;
    const place = JSON.stringify(this.placeOf(other.slice(0, 100)));
    throw Problem.invalid(`There is no field ${place}. The fields are ${known.join(', ')}.`);
  }

  texts(key: string): string[] {
    return this.list(key, asText);
  }

  objects(key: string): Fields[] {
    return this.list(key, (item, place) => new Fields(item, place));
  }

  textEntries(key: string): Entries {
    const place = this.placeOf(key);
    const { members } = new Fields(this.value(key) ?? null, place);
    return Array.from(members, ([name, value]) => [name, asText(value ?? '', `${place}.${name}`)]);
  }

  private list<Item>(key: string, read: (item: JsonValue, place: string) => Item): Item[] {
    const place = this.placeOf(key);
    const items = this.value(key) ?? [];
    if (!Array.isArray(items)) throw wrongType(place, 'a list', items);
    return items.map((item, index) => read(item, `${place}[${index}]`));
  }

  private placeOf(key: string): string {
    return this.place ? `${this.place}.${key}` : key;
  }
}

function asText(value: JsonValue, place: string): string {
  if (typeof value !== 'string') throw wrongType(place, 'a string in quotes', value);
  return value;
}

function wrongType(place: string, wanted: string, value: JsonValue): Problem {
  return Problem.invalid(`${place ? `"${place}"` : 'The body'} must be ${wanted}, but is ${typeOf(value)}.`);
}

function typeOf(value: JsonValue): string {
  if (value instanceof JsonNumber) return 'a number';
  if (value instanceof Map) return 'an object';
  if (Array.isArray(value)) return 'a list';
  return typeof value === 'string' ? 'a string' : String(value);
}
