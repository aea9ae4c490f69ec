import type { YAMLError } from 'yaml';
import { JsonSyntaxError, parseJson } from '../../template';
import { quote, sentence, type Problem } from '../diagnostics';
import { isJson } from './json-nodes';
import { QUOTE_TEMPLATE, SLASH_COMMENT } from './typing-slips';

export const ONE_TO_A_FILE = 'Put each flow or document in a file of its own.';

const ALIGN = 'Line up the keys of one map, and the dashes of one list, in one column.';

/** A parser's error, with the line that it points at. */
interface Scene {
  text: string;
  error: YAMLError;
  offset: number;
  lineStart: number;
  line: string;
  /** What follows the line's dashes and key. */
  value: string;
  /** Where the first quote or bracket that is never closed stands. */
  unclosed: number | undefined;
}

type Cause = (scene: Scene) => Problem | undefined;

/** The first that fits wins. */
const CAUSES: Cause[] = [
  strayMarkup,
  tab,
  slashes,
  leftOpen,
  badEscape,
  needsQuotes,
  strayCloser,
  badKey,
  outOfLine,
];

/** Restates the parser's error by its likely cause. */
export function explainSyntaxError(text: string, error: YAMLError, unclosed?: number): Problem {
  const json = /^\s*\{\s*"/.test(text) ? jsonSyntaxError(text) : undefined;
  if (json) return json;
  const offset = Math.min(error.pos[0], text.length);
  const lineStart = offset === 0 ? 0 : text.lastIndexOf('\n', offset - 1) + 1;
  const [line = ''] = text.slice(lineStart).split('\n', 1);
  const value = line.replace(/^(?: {0,400}- ){0,20} *(?:[\w-]+: +)?/, '');
  for (const cause of CAUSES) {
    const problem = cause({ text, error, offset, lineStart, line, value, unclosed });
    if (problem) return problem;
  }
  const message = sentence(`This is not valid YAML: ${error.message}`);
  return { offset, message, fix: `Check the colons, commas and quotes here. ${ALIGN}` };
}

function strayMarkup({ text }: Scene): Problem | undefined {
  const found = /^(<{7} |```)/m.exec(text);
  if (!found) return undefined;
  const offset = found.index;
  return found[0] === '```'
    ? { offset, message: "This line is Markdown's code fence, not YAML.", fix: 'Remove it, and its partner.' }
    : { offset, message: 'The file holds an unresolved merge conflict.', fix: 'Resolve it.' };
}

function tab({ text, error, offset, lineStart, line }: Scene): Problem | undefined {
  const tabbed = text
    .slice(lineStart)
    .split('\n', 2)
    .findIndex((candidate) => /^ *\t/.test(candidate));
  if (tabbed < 0 && error.code !== 'TAB_AS_INDENT') return undefined;
  return {
    offset: tabbed < 0 ? offset : text.indexOf('\t', lineStart + tabbed * line.length),
    message: 'This line is indented with a tab, which YAML does not allow.',
    fix: 'Indent with spaces.',
  };
}

function slashes({ text, offset }: Scene): Problem | undefined {
  return text.startsWith('//', offset) ? { offset, ...SLASH_COMMENT } : undefined;
}

function leftOpen({ text, error, offset, unclosed }: Scene): Problem | undefined {
  if (error.code === 'BLOCK_IN_FLOW') {
    const fix = 'Put a comma between the entries, and put text that holds ": " or "- " in quotes.';
    return { offset, message: 'This entry in brackets runs into the next.', fix };
  }
  if (unclosed === undefined || !/^(Missing closing|Flow \w+ .*end with a)/.test(error.message))
    return undefined;
  const opener = text.charAt(unclosed);
  const closer = { '[': ']', '{': '}' }[opener];
  return {
    offset: unclosed,
    message: `This ${closer ? 'bracket' : 'quote'} is never closed.`,
    fix: `Add ${closer ?? opener} where the value ends.`,
  };
}

function badEscape({ text, error, offset }: Scene): Problem | undefined {
  if (error.code !== 'BAD_DQ_ESCAPE') return undefined;
  return {
    offset,
    message: `Inside double quotes YAML takes a backslash for an escape, and the one before ${quote(text.charAt(offset + 1))} is not valid.`,
    fix: 'Write the backslash twice, or put the value in single quotes.',
  };
}

function needsQuotes({ error: { code }, offset, lineStart, line, value }: Scene): Problem | undefined {
  const start = lineStart + line.length - value.length;
  if (code === 'UNEXPECTED_TOKEN' && /^["']/.test(value) && offset > start) {
    const fix = value.startsWith('"')
      ? 'Put the whole value in one pair of quotes. Inside it use \' or write \\".'
      : "Put the whole value in one pair of quotes. Inside it use \" or write ''.";
    return { offset, message: 'The quotes have ended, but the value goes on.', fix };
  }
  if (code === 'BAD_SCALAR_START' || (code === 'UNEXPECTED_TOKEN' && /^([[{>|]|[-?] )/.test(value))) {
    return {
      offset: code === 'BAD_SCALAR_START' ? offset : start,
      message: `YAML gives ${quote(line.charAt((code === 'BAD_SCALAR_START' ? offset : start) - lineStart))} a meaning of its own at the start of a value.`,
      fix: 'If the value is text, put it in quotes.',
    };
  }
  const colon = line.slice(offset - lineStart).search(/:( |$)/);
  if (code !== 'BLOCK_AS_IMPLICIT_KEY' || colon < 0) return undefined;
  return {
    offset: offset + colon,
    message: 'YAML takes this colon for the end of a second key.',
    fix: /\{[{%]/.test(value) ? QUOTE_TEMPLATE : 'Put a value that holds ": " in quotes.',
  };
}

function strayCloser({ text, error, offset }: Scene): Problem | undefined {
  if (error.code !== 'UNEXPECTED_TOKEN' || !/[\]}]/.test(text.charAt(offset))) return undefined;
  return { offset, message: 'This bracket closes nothing.', fix: 'Remove it, or add the one that opens it.' };
}

function badKey({ text, error, offset, lineStart, line, value }: Scene): Problem | undefined {
  const dash = /^( *)-[\w"']/.exec(line)?.[1];
  if (dash !== undefined) {
    const message = 'This dash has no space after it, so it does not begin a list item.';
    return { offset: lineStart + dash.length, message, fix: 'Add the space.' };
  }
  if (!error.message.startsWith('Implicit')) return undefined;
  if (/^[\w-]+:\S/.test(value)) {
    const message = 'This colon has no space after it, so it does not end a key.';
    return { offset: lineStart + line.indexOf(':'), message, fix: 'Add the space.' };
  }
  const followsBlockHeader = /[|>][-+]? *\n$/.test(text.slice(Math.max(0, lineStart - 80), lineStart));
  return {
    offset,
    message: 'A key should begin here, but no colon follows it.',
    fix: followsBlockHeader
      ? 'Indent the lines of a text further than its key.'
      : 'Write "key: value". If the line goes on with the value above it, indent it further.',
  };
}

function outOfLine({ text, error, lineStart, line }: Scene): Problem | undefined {
  // The parser blames the value that an overindented line would continue.
  const isNextLine = error.code === 'BLOCK_AS_IMPLICIT_KEY';
  if (!isNextLine && error.code !== 'BAD_INDENT' && !error.message.includes('without - indicator'))
    return undefined;
  const from = isNextLine ? lineStart + line.length : lineStart;
  const content = /^ *(?=[^\s#])/m.exec(text.slice(from));
  if (!content) return undefined;
  return {
    offset: from + content.index + content[0].length,
    message: isNextLine
      ? 'This line is indented under a key that already has a value.'
      : 'This line does not line up with the keys or dashes above it.',
    fix: ALIGN,
  };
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
      message: sentence(`This is not valid JSON: ${error.message}`),
      fix: text.startsWith('//', error.offset)
        ? 'Remove the comment: JSON has none.'
        : 'Check the commas, quotes and brackets here.',
    };
  }
}
