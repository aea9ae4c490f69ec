import { macroTag, setTag, withTag } from './bindings';
import { equalityTag, ifchangedTag, ifTag } from './conditions';
import { cycleTag, forTag } from './loops';
import { firstofTag, loremTag, nowTag, templatetagTag, widthratioTag } from './printers';
import type { Tag } from './tag';
import { autoescapeTag, filterTag, spacelessTag } from './transforms';

export const TAGS: ReadonlyMap<string, Tag> = new Map(
  Object.entries<Tag>({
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

/** pongo2's tags for loading templates from the server's files. */
export const REFUSED_TAGS: ReadonlySet<string> = new Set(['block', 'extends', 'import', 'include', 'ssi']);
