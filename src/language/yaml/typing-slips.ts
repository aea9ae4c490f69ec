import { quote, type Problem } from '../diagnostics';

const ODD_SPACES = '[\\u00a0\\u2000-\\u200b\\u202f\\u3000\\ufeff]';
export const ODD_SPACE = new RegExp(`^${ODD_SPACES}`);
// The look-behind comes second, or it would scan back from every character.
const ODD_SPACE_AS_SYNTAX = new RegExp(`${ODD_SPACES}(?<=(?:^-|\\n *-?|^\\w+:).)`);

export const QUOTE_TEMPLATE = 'Put the whole value in double quotes: "{{ … }}".';
export const SLASH_COMMENT = { message: '"//" does not begin a comment in YAML.', fix: 'Use "#" instead.' };

/**
 * Finds the slips that YAML would give some meaning which the author did not intend.
 * `lexeme` is an opening brace or an unquoted scalar.
 */
export function typingSlip(text: string, offset: number, lexeme: string): Problem | undefined {
  if (lexeme === '{') {
    if (!/^\{(\{|%|#.*#\})/.test(text.slice(offset, offset + 200))) return undefined;
    return {
      offset,
      message: 'This template is not in quotes, so YAML takes its braces for a map.',
      fix: QUOTE_TEMPLATE,
    };
  }
  // A value such as //cdn.example/logo.png is no comment.
  const comment = beginsLine(text, offset) && lexeme.startsWith('//') ? 0 : slashCommentIn(lexeme);
  if (comment >= 0) return { offset: offset + comment, ...SLASH_COMMENT };
  const space = ODD_SPACE.test(lexeme) && beginsLine(text, offset) ? 0 : lexeme.search(ODD_SPACE_AS_SYNTAX);
  return space < 0 ? undefined : oddSpace(text, offset + space);
}

export function oddSpace(text: string, offset: number): Problem {
  return {
    offset,
    message: `${quote(text.charAt(offset))} looks like a space, but YAML takes it for text.`,
    fix: 'Replace it with an ordinary space. Such characters come from copying out of a web page or a chat.',
  };
}

function slashCommentIn(lexeme: string): number {
  const found = /(?:^|\n[ \t]*)\/\/(?=\s|$)/.exec(lexeme);
  return found ? found.index + found[0].length - 2 : -1;
}

export function beginsLine(text: string, offset: number): boolean {
  let at = offset - 1;
  while (text[at] === ' ' || text[at] === '\t') at -= 1;
  return at < 0 || text[at] === '\n';
}

export function controlCharacterIn(text: string): Problem | undefined {
  const offset = text.search(/(?![\t\n\x7f-\x9f])\p{Cc}/u);
  if (offset < 0) return undefined;
  return {
    offset,
    message: `The text holds the control character ${quote(text.charAt(offset))}.`,
    fix: 'Remove it, or write it as an escape inside double quotes.',
  };
}
