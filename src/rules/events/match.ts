import type { Entries, Keystroke } from '../../engine/flow';
import type { Topic } from '../../ledger/ledger';
import type { LogEntry } from '../../ledger/records';
import { printValue, type JsonValue } from '../../template';
import { payloadOf } from '../rendering/values';

const MODIFIERS = ['ctrl', 'alt', 'shift', 'meta'] as const;

export function topicOf({ pack, name }: LogEntry): Topic {
  return { packName: pack.name, name };
}

/** The value at a dotted path of the payload, as a template would print it. Undefined if it is absent or null. */
export function textAt(entry: LogEntry, path: string): string | undefined {
  let value: JsonValue | undefined = payloadOf(entry);
  for (const segment of path.split('.')) {
    if (value instanceof Map) value = value.get(segment);
    else value = Array.isArray(value) && /^\d+$/.test(segment) ? value[Number(segment)] : undefined;
  }
  return value === undefined || value === null ? undefined : printValue(value);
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
