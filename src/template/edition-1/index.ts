// Edition 1 is Flyte's language: pongo2, with its quirks.
import type { Grammar } from '../syntax/grammar';
import { reviewNames } from './advice';
import { PongoLexer } from './lexer';
import { print } from './markup';
import { PongoParser } from './parser';
import { FOREIGN_TAGS, TAGS } from './tags';

export const EDITION_1: Grammar<PongoParser> = {
  lex: (source) => new PongoLexer(source).run(),
  parser: (segment, findings) => new PongoParser(segment, findings),
  tags: TAGS,
  foreignTags: FOREIGN_TAGS,
  print,

  typing({ expression, before, after }, findings) {
    const last = expression.kind === 'filtered' ? expression.filters.at(-1) : undefined;
    const isNative = last?.name === 'native' && before + after === '';
    if (isNative) findings.nativeOffsets.delete(last.offset);
    return { isNative, isTyped: true };
  },

  review(findings) {
    for (const offset of findings.nativeOffsets) {
      const fix = 'make it the last filter of a {{ }} that is the whole string, as in {{ (a + 1)|native }}';
      findings.warn(offset, '|native has no effect here', fix);
    }
    reviewNames(findings);
  },
};
