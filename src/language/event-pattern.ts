import type { CatchStatement, Entries, EventPattern, Keystroke } from '../engine/flow';
import { printValue } from '../template';
import { likelyMeant, quote, suggest } from './diagnostics';
import { PATTERN } from './flow-keys';
import type { FlowReader } from './flow-reader';
import { checkMatchPath } from './starting/match-paths';
import type { Field } from './yaml/field';
import { readKeys, type Fields } from './yaml/keys';

type PatternKey = Exclude<keyof typeof PATTERN.keys, 'since'>;

/** The pattern of a catch. Its `since` is left to the caller. */
export function readPattern(
  reader: FlowReader,
  field: Field | undefined,
): { pattern: EventPattern; since?: Field } {
  const fields = readKeys(field, PATTERN);
  return { pattern: patternOf(reader, field, fields), since: fields.since };
}

/** What a catch and a trigger have in common. */
export function patternOf(
  reader: FlowReader,
  field: Field | undefined,
  fields: Fields<PatternKey>,
): EventPattern {
  if (fields.where && fields.criteria) {
    fields.criteria.report('error', '"criteria" is another name for "where".', 'Keep one of them.', 'key');
  }
  if (field?.node.kind === 'map' && !fields.name && !fields.keystroke) {
    field.report('error', '"name" is missing from an event pattern.', 'Add the name of the event.', 'key');
  }
  const packName = reader.name(fields.packName);
  return reader.part(fields, {
    packName,
    name: !fields.name && fields.keystroke ? 'KeyDown' : reader.name(fields.name),
    packLabels: reader.templateMap(fields.packLabels),
    context: reader.context(fields.context),
    where: reader.condition(fields.where ?? fields.criteria),
    match: fields.match && readMatch(reader, fields.match, packName),
    keystroke: fields.keystroke && readKeystroke(fields.keystroke),
  });
}

export function readSince(reader: FlowReader, field: Field): CatchStatement['since'] {
  const name = reader.name(field);
  return name === 'now' || name === 'last' ? { type: name } : { type: 'command', id: name };
}

function readMatch(reader: FlowReader, field: Field, packName: string): Entries | undefined {
  for (const entry of field.entries()) {
    checkMatchPath(entry, packName);
    if (entry.node.kind === 'map') {
      entry.error(
        '"match" compares single values, not maps.',
        `Name the inner key with a dot: ${quote(`${entry.key}.id`)}.`,
      );
    } else if (entry.isNull) {
      entry.error(
        'A null value matches nothing.',
        'Write "" to match empty text, or test for null in "where".',
      );
    }
  }
  const entries = field.entries().filter((entry) => entry.node.kind !== 'map');
  return entries.length > 0 ? entries.map((entry) => [entry.key, readMatched(reader, entry)]) : undefined;
}

/** Events are indexed by the text that edition 1 prints, in which a boolean is True or False. */
function readMatched(reader: FlowReader, entry: Field): string {
  const text = reader.template(entry);
  const literal = entry.literal();
  if (typeof literal !== 'boolean') return text;
  const printed = printValue(literal);
  if (reader.edition) return printed;
  if (text !== printed)
    entry.hint(`This matches the text "${text}", but not the boolean.`, `For the boolean, write ${printed}.`);
  return text;
}

/** Each modifier's spellings, with the name that a browser gives to the key itself. */
const MODIFIERS = new Map([
  ['ctrl', 'control'],
  ['control', 'control'],
  ['alt', 'alt'],
  ['option', 'alt'],
  ['shift', 'shift'],
  ['meta', 'meta'],
  ['cmd', 'meta'],
]);

const KEY_NAMES = new Map([...MODIFIERS, ['space', ' '], ['esc', 'escape'], ['plus', '+']]);

/** The commoner names that a browser gives to keys. Only a near miss of one earns a warning. */
const BROWSER_KEYS = [
  'Enter',
  'Tab',
  'Escape',
  'Backspace',
  'Delete',
  'Insert',
  'Home',
  'End',
  'PageUp',
  'PageDown',
  'ArrowUp',
  'ArrowDown',
  'ArrowLeft',
  'ArrowRight',
];

function readKeystroke(field: Field): Keystroke {
  const parts = field
    .text()
    .toLowerCase()
    .trim()
    .replace(/(^|\+ ?)\+$/, '$1plus')
    .split('+')
    .map((part) => part.trim());
  const last = parts.pop() ?? '';
  if (last === '' || /\s|.-./.test(last))
    field.expected('a keystroke', 'Join modifiers and a key with "+", as in ctrl+shift+A.');
  const unknown = parts.find((part) => !MODIFIERS.has(part));
  if (unknown !== undefined) {
    field.error(
      `${quote(unknown)} is not a modifier.`,
      suggest(unknown, MODIFIERS.keys(), 'The modifiers are'),
    );
  }
  const meant = /^(up|down|left|right)$/.test(last)
    ? likelyMeant(`arrow${last}`, BROWSER_KEYS)
    : likelyMeant(last, BROWSER_KEYS);
  if (meant && meant.toLowerCase() !== last && !KEY_NAMES.has(last)) {
    field.warn(`Browsers call no key ${quote(last)}.`, `Did you mean "${meant}"?`);
  }
  // A browser reports a modifier as held in the event of its own key.
  const held = new Set([...parts, last].map((part) => MODIFIERS.get(part)));
  return {
    key: KEY_NAMES.get(last) ?? last,
    ctrlKey: held.has('control'),
    altKey: held.has('alt'),
    shiftKey: held.has('shift'),
    metaKey: held.has('meta'),
  };
}
