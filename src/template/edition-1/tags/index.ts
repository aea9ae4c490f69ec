import { macroTag, setTag, withTag } from './bindings';
import { equalityTag, ifchangedTag, ifTag } from './conditions';
import { cycleTag, forTag } from './loops';
import { firstofTag, loremTag, nowTag, templatetagTag, widthratioTag } from './printers';
import type { PongoTag } from '../parser';
import { autoescapeTag, filterTag, spacelessTag } from './transforms';

export const TAGS: ReadonlyMap<string, PongoTag> = new Map(
  Object.entries<PongoTag>({
    autoescape: autoescapeTag,
    // The lexer has already dropped its content and its closing tag.
    comment: () => () => undefined,
    cycle: cycleTag,
    filter: filterTag,
    firstof: firstofTag,
    for: forTag,
    if: ifTag,
    ifchanged: ifchangedTag,
    ifequal: equalityTag('endifequal', true),
    ifnotequal: equalityTag('endifnotequal', false),
    lorem: loremTag,
    macro: macroTag,
    now: nowTag,
    set: setTag,
    spaceless: spacelessTag,
    templatetag: templatetagTag,
    widthratio: widthratioTag,
    with: withTag,
  }),
);

const VERBATIM = 'write exactly {% verbatim %} and {% endverbatim %}';

export const FOREIGN_TAGS: ReadonlyMap<string, string> = new Map([
  ['raw', VERBATIM],
  ['verbatim', VERBATIM],
]);
