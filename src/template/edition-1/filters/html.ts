import type { Budget } from '../../budget';
import { trimSpace } from '../../values/text';
import { lengthOf, type Value } from '../../values/value';
import { encodeIri } from './encoding';
import { filter, type FilterCall, type FilterTable } from '../../filters/filter';
import { patternFor, replaceMatches } from '../../filters/regular-expression';
import { truncateHtmlCharacters, truncateHtmlWords } from './truncate-html';

const ENTITIES = new Map([
  ['&', '&amp;'],
  ['<', '&lt;'],
  ['>', '&gt;'],
  ['"', '&quot;'],
  ["'", '&#39;'],
]);
const LINK = String.raw`(?:https?://|www\.|(?:^| )[\w-]+\.(?:com|net|org|info|biz|de)).*?(?: +|$)`;
const MAIL_ADDRESS = String.raw`\w+@\w+\.\w{2,4}`;

export function escapeHtml(text: string, budget: Budget): string {
  return budget.replace(text, /[&<>"']/g, (character) => ENTITIES.get(character) ?? character);
}

function linebreaks(call: FilterCall): Value {
  if (lengthOf(call.input) === 0) return call.input;
  const lines = call.budget.split(call.text, '\n');
  const separator = (line: string, next: string | undefined): string => {
    if (next === undefined || trimSpace(line) === '') return '';
    return trimSpace(next) === '' ? '</p><p>' : '<br />';
  };
  return `<p>${lines.map((line, index) => line + separator(line, lines[index + 1])).join('')}</p>`;
}

function striptags({ text, budget }: FilterCall): Value {
  // No tag begins after the last '>', and looking for one there would take quadratic time.
  const end = text.lastIndexOf('>') + 1;
  return trimSpace(budget.replace(text.slice(0, end), /<[^>]*>/g, () => '') + text.slice(end));
}

function removetags(call: FilterCall): Value {
  const { budget } = call;
  let { text } = call;
  for (const tag of budget.split(call.textArgument(), ',')) {
    const pattern = `</?${tag}/?>`;
    const whole = text;
    text = replaceMatches(whole, pattern, budget, () => {
      // A tag's name is a regular expression. Unless it is plain, each search may read all of the text.
      if (/[^\w -]/.test(tag)) patternFor(whole, pattern, budget);
      return '';
    });
  }
  return trimSpace(text);
}

/** The limit counts bytes of UTF-8. A character that it would split is left out. */
function shorten(title: string, limit: number): string {
  if (limit <= 3 || Buffer.byteLength(title) <= limit) return title;
  const { read } = new TextEncoder().encodeInto(title, new Uint8Array(limit - 3));
  return `${title.slice(0, read)}...`;
}

function urlize({ text, budget }: FilterCall, escapes: boolean, limit: number): Value {
  const linked = replaceMatches(text, LINK, budget, (group) => {
    const match = group(0);
    const address = trimSpace(match);
    const href = (address.startsWith('http') ? '' : 'http://') + encodeIri(address, budget);
    const title = shorten(address, limit);
    const link = `<a href="${href}" rel="nofollow">${escapes ? escapeHtml(title, budget) : title}</a>`;
    return (match.startsWith(' ') ? ' ' : '') + link + (match.endsWith(' ') ? ' ' : '');
  });
  return replaceMatches(
    linked,
    MAIL_ADDRESS,
    budget,
    (group) => `<a href="mailto:${group(0)}">${shorten(group(0), limit)}</a>`,
  );
}

const escape = filter([], ({ text, budget }) => escapeHtml(text, budget));

export const HTML_FILTERS: FilterTable = {
  e: escape,
  escape,
  linebreaks: filter([], linebreaks),
  linebreaksbr: filter([], ({ text, budget }) => budget.split(text, '\n').join('<br />')),
  removetags: filter(['tags'], removetags),
  safe: filter([], ({ input }) => input),
  striptags: filter([], striptags),
  truncatechars_html: { parameters: ['length'], apply: truncateHtmlCharacters, givesMarkup: true },
  truncatewords_html: { parameters: ['count'], apply: truncateHtmlWords, givesMarkup: true },
  urlize: filter(['escape'], (call) => urlize(call, call.argument() !== false, 0)),
  urlizetrunc: filter(['length'], (call) => urlize(call, true, call.integerArgument())),
};
