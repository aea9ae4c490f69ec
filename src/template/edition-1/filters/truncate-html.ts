import type { Budget } from '../../budget';
import type { FilterCall } from '../../filters/filter';

interface Truncation {
  readonly kept: string;
  readonly count: number;
  /** Closing tags for all that is still open. */
  readonly closers: string;
}

/** Copies tags and pieces of text, until `limit` of the pieces have counted. */
function truncate(
  html: string,
  budget: Budget,
  limit: number,
  piece: RegExp,
  counts: (piece: string) => boolean,
): Truncation {
  const open: string[] = [];
  let kept = '';
  let count = 0;
  let at = 0;
  while (at < html.length && count < limit) {
    budget.spend(2);
    const isTag = html[at] === '<';
    let part: string;
    if (!isTag) {
      piece.lastIndex = at;
      part = piece.exec(html)?.[0] ?? html.charAt(at);
      if (counts(part)) count++;
    } else if (Buffer.byteLength(html.slice(at, at + 3)) < 3) {
      part = '<';
    } else {
      part = html.slice(at, html.indexOf('>', at) + 1 || html.length);
      track(part, open, budget);
    }
    at += part.length;
    kept += part.startsWith('</') && !part.endsWith('>') ? `${part}>` : part;
  }
  const closers = open.reduceRight((text, name) => `${text}</${name}>`, '');
  return { kept, count, closers };
}

function track(tag: string, open: string[], budget: Budget): void {
  const inside = tag.slice(1, tag.endsWith('>') ? -1 : undefined);
  if (!inside.startsWith('/')) {
    open.push(inside.split(' ', 1).join(''));
    return;
  }
  const index = open.lastIndexOf(inside.slice(1));
  budget.spend(open.length - index);
  if (index === -1) return;
  // When tags overlap, the innermost takes the place of the one that closes.
  open.copyWithin(index, -1).pop();
}

export function truncateHtmlCharacters(call: FilterCall): string {
  const { text } = call;
  const limit = Math.max(0, call.integerArgument() - 3);
  const { kept, count, closers } = truncate(text, call.budget, limit, /./suy, () => true);
  return kept + (count >= limit && count < Buffer.byteLength(text) ? '...' : '') + closers;
}

export function truncateHtmlWords(call: FilterCall): string {
  const limit = call.integerArgument();
  const { text } = call;
  const word = /[^< .,;]*[ .,;]?/y;
  // A word that runs into a tag does not count.
  const counts = (piece: string): boolean =>
    /^[^ .,;]/.test(piece) && (/[ .,;]$/.test(piece) || word.lastIndex === text.length);
  const { kept, count, closers } = truncate(text, call.budget, limit, word, counts);
  return kept + (count >= limit ? '...' : '') + closers;
}
