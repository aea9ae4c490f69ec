import { hash } from 'node:crypto';
import type { RunFilter } from '../../api/operating';
import { contextJson } from '../../rules/rendering/kept-values';
import type { RunToIndex } from '../../store/operating';
import { JsonNumber, type JsonValue, parseJson } from '../../template';

// A term is one fact that a run can be found by. Its first letter says which kind. Terms are stored, so a change to
// how they are made needs a migration that indexes every run again.

const EVERY_RUN = '*';
export const SHORT_ID_LENGTH = 8;
/** For each of a run's title, input and context. */
const MOST_TERMS = 100;
const LONGEST_VALUE = 2048;
const MOST_SEARCHED_WORDS = 8;
const DEEPEST_INPUT = 2048;

const folded = (text: string): string => text.trim().normalize('NFC').toLowerCase();

export const idTerm = (id: string): string => `i${id}`;
const valueTerm = (text: string): string => `v${folded(text)}`;
const wordTerm = (word: string): string => `w${word}`;

/** Without the punctuation around them. That within stays, as in web-01 or an address. */
function wordsOf(text: string): string[] {
  return (
    folded(text.slice(0, LONGEST_VALUE)).match(/[\p{L}\p{N}\p{So}](\S*[\p{L}\p{N}\p{M}\p{So}])?/gu) ?? []
  );
}

function titleTerms(title: string): string[] {
  const words = wordsOf(title);
  const parts = words.flatMap((word) => word.match(/[\p{L}\p{N}\p{M}]+/gu) ?? []);
  return [...new Set([...words, ...parts])].slice(0, MOST_TERMS).map(wordTerm);
}

function textOf(value: JsonValue): string[] {
  if (value instanceof JsonNumber) return [value.text];
  return typeof value === 'string' || typeof value === 'boolean' ? [String(value)] : [];
}

/** A list is found by its items, once the plain values have had their room. */
function valueTerms(values: JsonValue[]): string[] {
  const items = values.flatMap((value) => (Array.isArray(value) ? value.slice(0, MOST_TERMS) : []));
  return [...values, ...items]
    .flatMap(textOf)
    .filter((text) => text.length <= LONGEST_VALUE && /\S/.test(text))
    .slice(0, MOST_TERMS)
    .map(valueTerm);
}

export function termsOf({ run, input, edition }: RunToIndex): string[] {
  const { id, flow, title = '', outcome } = run;
  const given = parseJson(input ?? 'null', { maxDepth: DEEPEST_INPUT });
  const parent = run.ancestors?.at(-1)?.id;
  return [
    EVERY_RUN,
    `f${flow}`,
    idTerm(id),
    idTerm(id.slice(-SHORT_ID_LENGTH)),
    ...(parent === undefined ? [] : [`p${parent}`]),
    ...(outcome?.status === 'failed' ? [`c${causeOf(flow, outcome.error ?? '')}`] : []),
    ...titleTerms(title),
    ...valueTerms([run.startKey ?? run.key ?? null]),
    ...valueTerms(given instanceof Map ? [...given.values()] : [given]),
    ...valueTerms([...contextJson(run.context, edition).values()]),
  ];
}

/** The sets of terms of which a run must have one, each with what is likely to be rarest first. */
export function termsFor({ q, cause, parent, flow }: RunFilter): string[][] {
  const filters = [cause && `c${cause}`, parent && `p${parent}`, flow && `f${flow}`].flatMap(
    (term) => term || [],
  );
  if (q === undefined) return [filters.length > 0 ? filters : [EVERY_RUN]];
  const rarity = (word: string): number => word.length + (/\d/.test(word) ? LONGEST_VALUE : 0);
  const words = [...new Set(wordsOf(q))].sort((a, b) => rarity(b) - rarity(a)).slice(0, MOST_SEARCHED_WORDS);
  return [[idTerm(q.trim())], [valueTerm(q)], words.map(wordTerm)]
    .filter((terms) => terms.length > 0)
    .map((terms) => [...terms, ...filters]);
}

/** A quoted value, but no part of JSON. */
const QUOTED = /(?<=[^:,] )"[^"]*"/g;
/** An id, a count, a time or an address. A line and a status are part of the cause. */
const PARTICULAR = /(?<!\b(?:line|status|code|HTTP|answered)"?:? ?)(?<![\w.@-])[\w.@-]*[\d@][\w.@-]*/gi;
const COMPARED_LENGTH = 500;

/** Equal for the messages of one flow that differ only in their particulars. */
export function causeOf(flow: string, message: string): string {
  const gist = message.slice(0, COMPARED_LENGTH).replace(QUOTED, '#').replace(PARTICULAR, '#');
  return hash('sha256', JSON.stringify([flow, gist])).slice(0, 12);
}
