import type { ErrorCode, YAMLError } from 'yaml';
import { JsonSyntaxError, parseJson } from '../../template';
import { quote, type Problem } from '../diagnostics';
import { isJson } from './json-nodes';

const QUOTE_TEMPLATE = 'Put the whole value in double quotes: "{{ … }}".';
const ODD_SPACE = '[\\u00a0\\u2000-\\u200b\\u202f\\u3000\\ufeff]';
const ODD_SPACE_AS_SYNTAX = new RegExp(`(?<=^-?|\\n *-?|^\\w+:)${ODD_SPACE}`);

export const ONE_TO_A_FILE = 'Put each flow or document in a file of its own.';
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
  const space = lexeme.search(ODD_SPACE_AS_SYNTAX);
  if (space < 0) return undefined;
  return {
    offset: offset + space,
    message: `${quote(lexeme.charAt(space))} looks like a space, but YAML takes it for text.`,
    fix: 'Replace it with an ordinary space. Such characters come from copying out of a web page or a chat.',
  };
}

function slashCommentIn(lexeme: string): number {
  const found = /(?:^|\n[ \t]*)\/\/(?=\s|$)/.exec(lexeme);
  return found ? found.index + found[0].length - 2 : -1;
}

function beginsLine(text: string, offset: number): boolean {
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

const ALIGN = 'Line up the keys of one map, and the dashes of one list, in one column.';

const FIXES: Partial<Record<ErrorCode, string>> = {
  BAD_DQ_ESCAPE: 'Inside double quotes write a backslash twice, or use single quotes.',
  BAD_INDENT: ALIGN,
  BAD_SCALAR_START: 'Put the value in quotes.',
  BLOCK_AS_IMPLICIT_KEY: `Put a value that holds ": " in quotes. ${ALIGN}`,
  MULTILINE_IMPLICIT_KEY: `A key needs a colon and a space after it. ${ALIGN}`,
};

/** Restates the parser's error by its likely cause. */
export function explainSyntaxError(text: string, error: YAMLError): Problem {
  const json = /^\s*\{\s*"/.test(text) ? jsonSyntaxError(text) : undefined;
  if (json) return json;
  const offset = Math.min(error.pos[0], text.length);
  const lineStart = offset === 0 ? 0 : text.lastIndexOf('\n', offset - 1) + 1;
  const [line = '', nextLine = ''] = text.slice(lineStart).split('\n', 2);
  const tabbed = [line, nextLine].findIndex((candidate) => /^ *\t/.test(candidate));
  if (tabbed >= 0 || error.code === 'TAB_AS_INDENT') {
    return {
      offset: tabbed < 0 ? offset : text.indexOf('\t', lineStart + tabbed * line.length),
      message: 'This line is indented with a tab, which YAML does not allow.',
      fix: 'Indent with spaces.',
    };
  }
  if (text.startsWith('//', offset)) return { offset, ...SLASH_COMMENT };
  const message = `This is not valid YAML: ${sentence(error.message)}`;
  return { offset, message, fix: fixFor(error, line) };
}

function fixFor({ code, message }: YAMLError, line: string): string {
  if (message.includes('quote')) return 'Close the quotes that this value opens.';
  if (/end with a [\]}]/.test(message)) return 'Close the bracket that is open before this place.';
  if (code === 'BLOCK_AS_IMPLICIT_KEY' && /^[^"']*\{[{%]/.test(line)) return QUOTE_TEMPLATE;
  if (code === 'UNEXPECTED_TOKEN' && /["']/.test(line)) {
    return 'If the value holds quotes, put it in quotes of the other kind.';
  }
  return FIXES[code] ?? `Check the colons, commas and quotes here. ${ALIGN}`;
}

function jsonSyntaxError(text: string): Problem | undefined {
  try {
    parseJson(text);
    return undefined;
  } catch (error) {
    if (!(error instanceof JsonSyntaxError)) throw error;
    if (text[error.offset] === '{' && isJson(text.slice(0, error.offset))) {
      return { offset: error.offset, message: 'A second JSON document begins here.', fix: ONE_TO_A_FILE };
    }
    return {
      offset: error.offset,
      message: `This is not valid JSON: ${sentence(error.message)}`,
      fix: text.startsWith('//', error.offset)
        ? 'Remove the comment: JSON has none.'
        : 'Check the commas, quotes and brackets here.',
    };
  }
}

/** The parser's messages may quote any amount of the text. */
function sentence(message: string): string {
  const short = message.slice(0, 200).replace(/\p{Cc}/gu, ' ');
  return /[.?]$/.test(short) ? short : `${short}.`;
}
