import { createHash } from 'node:crypto';

const LONGEST_PLAIN_KEY = 160;
const NEEDS_NO_ESCAPE = /^[\w .-]*$/;

/** Indexable text that stands for users' names. Short names stay readable; a hashed key is longer than any plain one. */
export function keyOf(...names: string[]): string {
  const [first = ''] = names;
  if (names.length === 1 && first.length <= LONGEST_PLAIN_KEY && NEEDS_NO_ESCAPE.test(first)) return first;
  const escaped = JSON.stringify(names).slice(2, -2);
  if (escaped.length <= LONGEST_PLAIN_KEY) return escaped;
  return createHash('sha256')
    .update(escaped)
    .digest('hex')
    .padEnd(LONGEST_PLAIN_KEY + 1, '#');
}

/** Reads a column that we wrote as JSON. */
// eslint-disable-next-line @typescript-eslint/no-unnecessary-type-parameters -- the store's one cast
export function decode<Stored>(json: string): Stored {
  return JSON.parse(json) as Stored;
}
