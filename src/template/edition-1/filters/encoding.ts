import type { Budget } from '../../budget';
import { jsonOf } from '../../values/json-text';
import { filter, type FilterTable } from '../../filters/filter';

const hex = (code: number, width: number): string => code.toString(16).toUpperCase().padStart(width, '0');

function percentEncode(character: string): string {
  const code = character.codePointAt(0) ?? 0;
  if (code < 0x80) return character === ' ' ? '+' : `%${hex(code, 2)}`;
  // Half a surrogate pair has no UTF-8 form.
  return encodeURIComponent(code >= 0xd800 && code <= 0xdfff ? '\ufffd' : character);
}

export function encodeIri(text: string, budget: Budget): string {
  return budget.replace(text, /[^\w.~/#%[\]=:;$&()+,!?*@'-]/gu, percentEncode);
}

/** pongo2 reads a written `\n` or `\r` as that control character, and drops U+FFFD. */
function escapeForScript(match: string): string {
  if (match === '\ufffd') return '';
  if (match.length === 2) return match === '\\n' ? '\\u000A' : '\\u000D';
  return `\\u${hex(match.charCodeAt(0), 4)}`;
}

export const ENCODING_FILTERS: FilterTable = {
  addslashes: filter([], ({ text, budget }) => budget.replace(text, /[\\"']/g, (match) => `\\${match}`)),
  escapejs: filter([], ({ text, budget }) => budget.replace(text, /\\[rn]|[^a-zA-Z /]/g, escapeForScript)),
  iriencode: filter([], ({ text, budget }) => encodeIri(text, budget)),
  json: filter([], ({ input, budget }) => jsonOf(input, budget)),
  urlencode: filter([], ({ text, budget }) => budget.replace(text, /[^\w.~-]/gu, percentEncode)),
};
