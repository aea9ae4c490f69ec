import { quote, type Problem } from '../diagnostics';
import type { ScalarNode } from './nodes';
import { sourceOffset } from './scalars';
import { beginsLine, ODD_SPACE, oddSpace, SLASH_COMMENT } from './typing-slips';

/** After an empty value any word, as in `#general`; after some text a number or a template, as in `build #7`. */
const HASH_AS_VALUE = /[ \t]*(?=#[^\s#])/y;
const HASH_IN_VALUE = /[ \t]+(?=#[\d{])/y;

/** Finds punctuation that is valid in or after an unquoted value, but seldom does what its author meant. */
export function proseSlips(source: string, node: ScalarNode): Problem[] {
  if (node.style !== 'plain') return [];
  const slips: Problem[] = [];
  const comment = node.text.search(/(?<=\s)\/\/(\s|$)/);
  if (comment >= 0) {
    slips.push({
      offset: sourceOffset(source, node, comment),
      message: SLASH_COMMENT.message,
      fix: 'Use "#" for a comment. If it is part of the value, put the value in quotes.',
    });
  }
  if (/^[“”„‘’].*[“”‘’]$/s.test(node.text)) {
    slips.push({
      offset: node.offset,
      message: 'Curly quotes are not quotes in YAML, so they stay in the value.',
      fix: 'Use straight quotes.',
    });
  }
  if (ODD_SPACE.test(node.text)) slips.push(oddSpace(source, node.offset));
  if (/^[a-z]\w*:[^\s/]/i.test(node.text) && beginsLine(source, node.offset)) {
    slips.push({
      offset: node.offset + node.text.indexOf(':'),
      message: 'This colon has no space after it, so the line is read as one text.',
      fix: 'If it ends a key, add the space. If not, put the text in quotes.',
    });
  }
  const hash = node.text === '' ? HASH_AS_VALUE : HASH_IN_VALUE;
  hash.lastIndex = node.end;
  if (hash.test(source)) {
    const [lost = ''] = source.slice(hash.lastIndex, hash.lastIndex + 100).split('\n', 1);
    slips.push({
      offset: hash.lastIndex,
      message: `${quote(lost)} is a comment, and not part of the value.`,
      fix: 'If it belongs to the value, put the value in quotes. If not, put a space after the "#".',
    });
  }
  return slips;
}
