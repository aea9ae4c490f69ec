import type { Entries } from '../../engine/flow';
import { FATAL } from '../../engine/input';
import { decodeText } from '../../language/decode-text';
import { SourceError } from '../../language/diagnostics';
import type { DatastoreItem, LogEntry } from '../../ledger/records';
import {
  JsonSyntaxError,
  MOST_COLLECTIONS,
  parseJson,
  timeValue,
  type JsonValue,
  type Value,
} from '../../template';
import { TimeValue } from '../../template/values/time';
import { RenderError } from './render-error';

// Stored things, as templates see them.

const payloads = new WeakMap<LogEntry, JsonValue>();
const events = new WeakMap<LogEntry, Value>();

/** Reads JSON that was checked on its way in. It may since have been nested in more, so the usual depth is too little. */
export function parseStored(json: string | undefined): JsonValue {
  return json === undefined ? null : parseJson(json, { maxDepth: 2048 });
}

export function payloadOf(entry: LogEntry): JsonValue {
  const payload = payloads.get(entry) ?? parseStored(entry.payload);
  payloads.set(entry, payload);
  return payload;
}

export function eventValue(entry: LogEntry): Value {
  const known = events.get(entry);
  if (known) return known;
  const { pack, name, time, createdAt } = entry;
  const receivedAt = TimeValue.fromEpochMs(time);
  const value = record([
    ['Name', name],
    ['Payload', payloadOf(entry)],
    [
      'Pack',
      record([
        ['Id', pack.id],
        ['Name', pack.name],
        ['Labels', record(pack.labels)],
      ]),
    ],
    ['CreatedAt', createdAt === undefined ? receivedAt : timeValue(createdAt)],
    ['ReceivedAt', receivedAt],
  ]);
  events.set(entry, value);
  return value;
}

/** What `as` keeps of a `chain`. */
export function childValue(entry: LogEntry): Value {
  const payload = payloadOf(entry);
  const failed = entry.name === FATAL;
  return record([
    ['Result', entry.name],
    ['Output', failed ? null : payload],
    ['Error', failed && payload instanceof Map ? (payload.get('error') ?? '') : ''],
  ]);
}

export function record(entries: Entries<Value>): Value {
  return new Map(entries);
}

/** An item's bytes are decoded as those of an event are. */
export function itemValue({ key, contentType, value }: DatastoreItem): Value {
  const isJson = /^(application|text)\/json/i.test(contentType);
  const charset = /;\s*charset\s*=\s*["']?([^"';\s]+)/i.exec(contentType)?.[1];
  try {
    const text = decodeText(value, charset);
    return isJson ? parseJson(text, { maxCollections: MOST_COLLECTIONS }) : text;
  } catch (error) {
    if (error instanceof SourceError) {
      const [{ line, message } = { line: 1, message: '' }] = error.diagnostics;
      throw new RenderError(
        `The datastore item "${key}" cannot be read as text, at line ${line}. ${message} Store it as UTF-8, or with its charset in the Content-Type.`,
      );
    }
    if (!(error instanceof JsonSyntaxError)) throw error;
    throw new RenderError(
      `The datastore item "${key}" is stored as ${contentType}, but line ${error.line} is not JSON: ${error.message}`,
    );
  }
}

/** The payload of a FATAL result that Catchflow gives in a pack's or child's place. */
export function failurePayload(error: string): string {
  return JSON.stringify({ error });
}
