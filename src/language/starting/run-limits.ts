import { DURATION_HELP } from '../../engine/duration';
import type { Batch, Concurrency, Throttle } from '../../engine/flow';
import { quote, suggest } from '../diagnostics';
import type { FlowReader } from '../flow-reader';
import { DURATION, TEXT } from '../key-schemas';
import type { Field } from '../yaml/field';
import { optional, readKeys, required, table, type Schema } from '../yaml/keys';

// The keys that decide whether and when a run starts.

const CONCURRENCY_MODES = ['skip', 'restart', 'queue'] as const;
const THROTTLE_MODES = ['queue', 'skip'] as const;

const LARGEST_LIMIT = 1_000_000;
/** A run reads all the events of its batch at once. */
const LARGEST_BATCH = 10_000;
const DEFAULT_BATCH = 1000;

const countTo = (maximum: number): Schema => ({ type: ['integer', 'string'], minimum: 1, maximum });

const LIMIT_KEY = optional(
  TEXT,
  'A template. The limit is for each text that it yields; by default, for the whole flow.',
);

export const CONCURRENCY = table(
  '"concurrency"',
  {
    key: LIMIT_KEY,
    limit: optional(countTo(LARGEST_LIMIT), 'How many runs of one key may be live. By default, 1.'),
    mode: optional(
      { enum: CONCURRENCY_MODES },
      'What a run over the limit does: it is dropped (skip, the default), replaces the oldest (restart), or waits (queue).',
    ),
  },
  { max: 'Did you mean "limit"?', per: 'To limit how often runs begin, use "throttle".' },
);

export const THROTTLE = table(
  '"throttle"',
  {
    key: LIMIT_KEY,
    limit: required(countTo(LARGEST_LIMIT), 'How many runs of one key may begin in any span of "per".'),
    per: required(DURATION, 'The span of time, such as 1h.'),
    mode: optional(
      { enum: THROTTLE_MODES },
      'What a run over the limit does: it waits (queue, the default), or is dropped (skip).',
    ),
  },
  { period: 'Did you mean "per"?', within: 'Did you mean "per"?' },
);

export const BATCH = table(
  '"batch"',
  {
    key: optional(
      TEXT,
      'A template. Events are gathered for each text that it yields; by default, all together.',
    ),
    size: optional(countTo(LARGEST_BATCH), `A run starts at this many events. By default, ${DEFAULT_BATCH}.`),
    within: optional(DURATION, 'A run starts this long after the first event, however few there are.'),
  },
  { timeout: 'Did you mean "within"?', per: 'Did you mean "within"?', limit: 'Did you mean "size"?' },
);

export function readConcurrency(reader: FlowReader, field: Field | undefined): Concurrency | undefined {
  if (!field || field.isNull) return undefined;
  const fields = readKeys(field, CONCURRENCY);
  return reader.part(fields, {
    key: reader.template(fields.key, 'key'),
    mode: readChoice(fields.mode, CONCURRENCY_MODES, 'a concurrency mode', 'The modes are'),
    limit: readCount(fields.limit, LARGEST_LIMIT),
  });
}

export function readThrottle(reader: FlowReader, field: Field | undefined): Throttle | undefined {
  if (!field) return undefined;
  const fields = readKeys(field, THROTTLE);
  return {
    key: reader.template(fields.key, 'key'),
    limit: readCount(fields.limit, LARGEST_LIMIT) ?? 1,
    per: readSpan(reader, fields.per) ?? 1,
    mode: readChoice(fields.mode, THROTTLE_MODES, 'a throttle mode', 'The modes are'),
  };
}

export function readBatch(reader: FlowReader, field: Field | undefined): Batch | undefined {
  if (!field) return undefined;
  const fields = readKeys(field, BATCH);
  if (!fields.size && !fields.within && (field.node.kind === 'map' || field.isNull))
    field.report('error', '"batch" does not say when a run starts.', 'Add "within", "size" or both.', 'key');
  return reader.part(fields, {
    key: reader.template(fields.key, 'key'),
    size: readCount(fields.size, LARGEST_BATCH) ?? DEFAULT_BATCH,
    within: readSpan(reader, fields.within),
  });
}

/** The first choice is the default. */
export function readChoice<Choice extends string>(
  field: Field | undefined,
  choices: readonly [Choice, ...Choice[]],
  what: string,
  lead: string,
): Choice {
  const typed = field?.text() ?? choices[0];
  const choice = choices.find((known) => known === typed);
  if (!choice) field?.error(`${quote(typed)} is not ${what}.`, suggest(typed, choices, lead));
  return choice ?? choices[0];
}

function readCount(field: Field | undefined, most: number): number | undefined {
  if (!field) return undefined;
  const text = field.node.kind === 'scalar' ? field.node.text : '';
  if (/^[1-9]\d*$/.test(text) && Number(text) <= most) return Number(text);
  const fix = text.includes('{{') ? 'It is never a template: write the number.' : 'Write it in plain digits.';
  if (field.reading.lenient)
    field.warn(`${field.label} is not a whole number from 1 to ${most}, and is ignored.`, fix);
  else field.expected(`a whole number from 1 to ${most}`, fix);
  return undefined;
}

function readSpan(reader: FlowReader, field: Field | undefined): number | undefined {
  const span = reader.duration(field);
  if (typeof span === 'string') field?.error(`${field.label} is never a template.`, DURATION_HELP);
  else if (span === 0) field?.expected('longer than nothing', DURATION_HELP);
  else if (span !== undefined && span < 1000 && field?.text() === String(span)) {
    const fix = `Write ${span}s for seconds, or ${span}ms if that is meant.`;
    field.warn(`A bare number is milliseconds, so this is only ${span} ms.`, fix);
  }
  return typeof span === 'number' ? span : undefined;
}
