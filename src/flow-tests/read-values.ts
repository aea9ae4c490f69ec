import { DURATION_HELP, parseDuration } from '../engine/duration';
import type { Entries } from '../engine/flow';
import { quote } from '../language/diagnostics';
import type { Field } from '../language/yaml/field';
import { readKeys } from '../language/yaml/keys';
import { isRfc3339, stringifyJson } from '../template';
import type { Topic } from './flow-test';
import { TOPIC } from './test-keys';

// The kinds of value that test files are made of. After an error each gives an empty one, so the reading goes on.

export function readName(field: Field | undefined): string {
  const name = field?.text() ?? '';
  if (name === '' && field?.node.kind === 'scalar') field.error(`${field.label} is empty.`, 'Give a name.');
  return name;
}

export function readTexts(field: Field | undefined): Entries | undefined {
  return field?.entries().map((entry) => [entry.key, entry.text()]);
}

export function readJsonText(field: Field | undefined): string | undefined {
  return field && stringifyJson(field.json());
}

export function readWholeNumber(field: Field | undefined, least: number): number | undefined {
  if (!field) return undefined;
  const text = field.node.kind === 'scalar' ? field.node.text : '';
  if (/^\d{1,15}$/.test(text) && Number(text) >= least) return Number(text);
  field.expected('a whole number', `Write ${least} or more, in digits.`);
  return undefined;
}

export function readDuration(field: Field | undefined): number {
  const milliseconds =
    field?.node.kind === 'scalar' ? parseDuration(field.node.text.slice(0, 255)) : undefined;
  if (milliseconds === undefined) field?.expected('a duration', DURATION_HELP);
  return milliseconds ?? 0;
}

export function readTime(field: Field | undefined): string | undefined {
  const text = field?.node.kind === 'scalar' ? field.node.text : '';
  if (isRfc3339(text) && Date.parse(text) >= 0) return text;
  field?.expected('a time', 'Write one from 1970 on, with its zone, as in 2030-01-31T09:00:00Z.');
  return undefined;
}

/** The short form is split at its first dot, since an event's name may hold more. */
export function readTopic(field: Field | undefined): Topic {
  if (field?.node.kind === 'map') {
    const { packName, name, packLabels } = readKeys(field, TOPIC);
    return { packName: readName(packName), name: readName(name), packLabels: readTexts(packLabels) ?? [] };
  }
  const text = field?.node.kind === 'scalar' ? field.text() : '';
  const [, packName = '', name = ''] = /^([^.]+)\.(.+)$/s.exec(text) ?? [];
  const fix = `Write it as ${quote(`Pack.${text || 'Name'}`)}, or as { packName: …, name: … }.`;
  if (name === '') field?.expected('a pack and a name', fix);
  return { packName, name, packLabels: [] };
}
