import type { Budget } from '../../budget';
import { quoted } from '../../errors';
import { entities } from '../../libraries';
import { filter, type Filter, type FilterCall, type FilterTable } from '../../filters/filter';
import { codePointLength, sliceCodePoints } from '../../values/text';
import type { Value } from '../../values/value';
import { itemsOf } from '../fields';
import { mapInput } from '../methods';
import { join, SPACE, split } from '../text';

const ENTITIES = new Map(
  Object.entries({ '&': '&amp;', '<': '&lt;', '>': '&gt;', '"': '&#34;', "'": '&#39;' }),
);
const NOT_SPACES = new RegExp(`[^${SPACE.source.slice(1)}+`, 'g');
const LABEL = String.raw`[\p{L}\p{N}_%-]`;
const HOSTS = [
  String.raw`(?:https?://|www\.)(?:${LABEL}+\.)*(?:[a-z]{2,63}|xn--[\w%]{2,59})`,
  String.raw`(?:${LABEL}{2,63}\.)+(?:com|net|int|edu|gov|org|info|mil)`,
  String.raw`https?://(?:\d{1,3}(?:\.\d{1,3}){3}|\[(?:[\da-f]{0,4}:){2}[\da-f:]{0,30}\])`,
];
const WEB_ADDRESS = new RegExp(String.raw`^(?:${HOSTS.join('|')})(?::\d{1,5})?(?:[/?#].*)?$`, 'iu');
const MAIL_ADDRESS = /^.+@[\p{L}\p{N}_][\p{L}\p{N}_.-]*\.[\p{L}\p{N}_]+$/u;
const BRACKETS = [
  ['(', ')'],
  ['&lt;', '&gt;'],
] as const;

function escape(text: string, budget: Budget, special = /[&<>"']/g): string {
  return budget.replace(text, special, (character) => ENTITIES.get(character) ?? character);
}

/** Drops each stretch from `open` to `close`. It is a loop, because a pattern would take quadratic time. */
function without(text: string, open: string, close: string, budget: Budget): string {
  let [kept, at] = ['', 0];
  while (true) {
    budget.spend(2);
    const start = text.indexOf(open, at);
    const end = start === -1 ? -1 : text.indexOf(close, start);
    if (end === -1) return kept + text.slice(at);
    kept += text.slice(at, start);
    at = end + close.length;
  }
}

function striptags({ text, budget }: FilterCall): Value {
  const bare = without(without(text, '<!--', '-->', budget), '<', '>', budget);
  const words = split(bare, undefined, -1, budget).join(' ');
  if (!words.includes('&')) return words;
  budget.spend(words.length / 4);
  return entities().decodeHTML(words);
}

/** Parts a word from the punctuation around it. A closing bracket stays if the word opened it. */
function unwrapped(word: string): [before: string, core: string, after: string] {
  const before = /^(?:\(|&lt;)*/.exec(word)?.[0] ?? '';
  let after = /(?:[).,]|&gt;)*$/.exec(word.slice(before.length))?.[0] ?? '';
  let core = word.slice(before.length, word.length - after.length);
  for (const [open, close] of BRACKETS) {
    const opened = core.split(open).length - 1;
    if (opened < core.split(close).length) continue;
    for (let count = 0; count < opened && after.includes(close); count++) {
      const end = after.indexOf(close) + close.length;
      [core, after] = [core + after.slice(0, end), after.slice(end)];
    }
  }
  return [before, core, after];
}

function urlize(call: FilterCall): Value {
  const { budget } = call;
  const limit = call.integerAt(0, Infinity);
  const relations = new Set([...split(call.textAt(3, ''), undefined, -1, budget), 'noopener']);
  if (call.flagAt(1)) relations.add('nofollow');
  const target = call.textAt(2, '') && ` target="${escape(call.textAt(2), budget)}"`;
  const attributes = ` rel="${escape([...relations].sort().join(' '), budget)}"${target}`;
  const schemes = itemsOf(call.argument(4) ?? [], call.label, budget).map((scheme) => call.print(scheme));
  const invalid = schemes.find((scheme) => !/^[\w.+-]{2,}:\/{0,2}$/.test(scheme));
  if (invalid !== undefined) call.fail(`needs schemes such as 'ftp://', but got ${quoted(invalid)}`);

  const link = (core: string): string => {
    if (WEB_ADDRESS.test(core)) {
      const shown =
        codePointLength(core) > limit ? `${sliceCodePoints(core, 0, Math.max(0, limit))}...` : core;
      return `<a href="${/^https?:\/\//.test(core) ? '' : 'https://'}${core}"${attributes}>${shown}</a>`;
    }
    const address = core.replace(/^mailto:/, '');
    const isMail = (address !== core || !/^www\.|^@|:/.test(core)) && MAIL_ADDRESS.test(address);
    if (isMail) return `<a href="mailto:${address}">${address}</a>`;
    const hasScheme = schemes.some((scheme) => core !== scheme && core.startsWith(scheme));
    return hasScheme ? `<a href="${core}"${attributes}>${core}</a>` : core;
  };
  return budget.replace(escape(call.text, budget), NOT_SPACES, (word) => {
    // The patterns may go back over a word from each of its characters.
    budget.spend(10 + schemes.length + word.length ** 2 / 32);
    const [before, core, after] = unwrapped(word);
    return before + link(core) + after;
  });
}

function xmlattr(call: FilterCall): Value {
  const { budget } = call;
  const attributes = [...mapInput(call)]
    .filter(([, value]) => value !== null)
    .map(([name, value]) => {
      if (/[\t-\r />=]/.test(name)) call.fail(`cannot name an attribute ${quoted(name)}`);
      return `${escape(call.print(name), budget)}="${escape(call.print(value), budget)}"`;
    });
  return (attributes.length > 0 && call.flagAt(0, true) ? ' ' : '') + join(attributes, ' ', budget);
}

const escapeFilter: Filter = { ...filter([], ({ text, budget }) => escape(text, budget)), givesMarkup: true };

export const HTML_FILTERS: FilterTable = {
  e: escapeFilter,
  escape: escapeFilter,
  forceescape: escapeFilter,
  safe: { ...filter([], ({ text }) => text), givesMarkup: true },
  slackEscape: filter([], ({ text, budget }) => escape(text, budget, /[&<>]/g)),
  striptags: filter([], striptags),
  urlize: filter(['trim_url_limit', 'nofollow', 'target', 'rel', 'extra_schemes'], urlize),
  xmlattr: filter(['autospace'], xmlattr),
};
