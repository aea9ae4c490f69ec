import { Composer, CST, Lexer, Parser, isScalar, type Document, type ParsedNode, type YAMLError } from 'yaml';
import type { Problem, Report } from '../diagnostics';
import { tooDeep, type Limits } from './nodes';
import { explainSyntaxError, ONE_TO_A_FILE } from './syntax-errors';
import { typingSlip } from './typing-slips';

/** The YAML parser takes some 5 µs for a token, so this bounds the time that one text can take. */
const MAX_TOKENS = 200_000;

interface Parsed {
  tokens: CST.Token[];
  slips: Problem[];
  /** Where the first quote or bracket that is never closed stands. */
  unclosed: number | undefined;
}

interface Composed extends Parsed {
  documents: Document.Parsed[];
  error: YAMLError | undefined;
}

/** Parses the one YAML document of a text, with every scalar left as text. Null if there is none. */
export function composeYaml(report: Report, limits: Limits): ParsedNode | null {
  const strict = compose(report, limits, new Lexer());
  const loose = strict.unclosed === undefined ? strict : compose(report, limits, looseLexer());
  // If both fail, the strict reading's error is the one nearest to a quote or bracket that was left open.
  const { documents, error, slips, unclosed } = loose.error ? strict : loose;
  // What follows an error may have been misread.
  if (error && !slips.some(({ offset }) => report.lineAt(offset) <= report.lineAt(error.pos[0]) + 1)) {
    report.fail(explainSyntaxError(report.text, error, unclosed));
  }
  if (slips.length > 0) report.fail(...slips);
  const [first, second] = documents.filter(hasContent);
  if (second) {
    report.fail({
      offset: second.range[0],
      message: 'A second YAML document begins here.',
      fix: ONE_TO_A_FILE,
    });
  }
  return first?.contents ?? null;
}

/** Flyte's parser allows a comment straight after a quote or bracket, and `\'` inside double quotes. */
function isTolerated({ code, message }: YAMLError): boolean {
  return code === 'BAD_DQ_ESCAPE'
    ? message.endsWith("\\'")
    : message.startsWith('Comments must be separated');
}

function hasContent({ contents }: Document.Parsed): boolean {
  return contents !== null && !(isScalar(contents) && contents.range[0] === contents.range[1]);
}

function compose(report: Report, limits: Limits, lexer: Lexer): Composed {
  const composer = new Composer({ schema: 'failsafe', uniqueKeys: false, resolveKnownTags: false });
  const parsed = parse(report, limits, lexer);
  // The composer makes an Error for each fault, and their stack traces would cost more than the parse.
  const { stackTraceLimit } = Error;
  Error.stackTraceLimit = 0;
  try {
    const documents = [...composer.compose(parsed.tokens, true, report.text.length)];
    const errors = documents.flatMap((document) => document.errors).filter((error) => !isTolerated(error));
    return { ...parsed, documents, error: errors.sort((a, b) => a.pos[0] - b.pos[0])[0] };
  } finally {
    Error.stackTraceLimit = stackTraceLimit;
  }
}

/** Feeds the parser token by token, to stop at a limit before the recursive composer sees the text. */
function parse(report: Report, limits: Limits, lexer: Lexer): Parsed {
  const parser = new Parser();
  const tokens: CST.Token[] = [];
  const slips = new Map<number, Problem>();
  const brackets: number[] = [];
  let unclosed: number | undefined;
  let count = 0;
  let inBlockScalar = false;
  let previous = '';
  for (const lexeme of lexer.lex(report.text)) {
    const { offset } = parser;
    const isText = previous === CST.SCALAR;
    if (lexeme === '{' || (isText && !inBlockScalar)) {
      const slip = typingSlip(report.text, offset, lexeme);
      const line = slip ? report.lineAt(slip.offset) : 0;
      if (slip && !slips.has(line)) slips.set(line, slip);
    }
    if (!isText) {
      if (lexeme === '[' || lexeme === '{') brackets.push(offset);
      else if (lexeme === ']' || lexeme === '}') {
        const opener = brackets.pop();
        if (opener !== undefined && (report.text[opener] === '[') !== (lexeme === ']')) unclosed ??= opener;
      } else if (lexeme === CST.FLOW_END) unclosed ??= brackets.at(-1);
      else if (isOpenQuote(lexeme)) unclosed ??= offset;
    }
    inBlockScalar = !isText && (inBlockScalar || CST.tokenType(lexeme) === 'block-scalar-header');
    previous = lexeme;
    tokens.push(...parser.next(lexeme));
    // Beside the open lists and maps, the stack holds the document and a scalar.
    if (parser.stack.length > limits.maxDepth + 2) report.fail(...first(slips), tooDeep(offset, limits));
    if (++count > MAX_TOKENS) report.fail(...first(slips), tooLong(offset));
  }
  return { tokens: [...tokens, ...parser.end()], slips: first(slips), unclosed: unclosed ?? brackets.at(-1) };
}

function isOpenQuote(lexeme: string): boolean {
  const opener = lexeme.charAt(0);
  if (opener !== '"' && opener !== "'") return false;
  return !lexeme
    .slice(1)
    .replace(opener === '"' ? /\\./gs : /''/g, '')
    .endsWith(opener);
}

function first(slips: Map<number, Problem>): Problem[] {
  return [...slips.values()].slice(0, 100);
}

function tooLong(offset: number): Problem {
  return {
    offset,
    message: `The YAML is too long: it has more than ${MAX_TOKENS.toLocaleString('en')} tokens.`,
    fix: 'Split it, or send it as JSON.',
  };
}

type LexerState = () => Generator<string, unknown>;

interface LexerInternals {
  indentNext: number;
  parseQuotedScalar: LexerState;
  parseFlowCollection: LexerState;
}

/**
 * Flyte's parser lets the later lines of a quoted text or a bracketed value have any indentation, which
 * YAML forbids. The library has no option for that, so this lifts its minimum indentation in those two states.
 */
function looseLexer(): Lexer {
  const lexer = new Lexer();
  const internals = lexer as unknown as LexerInternals;
  for (const state of ['parseQuotedScalar', 'parseFlowCollection'] as const) {
    const strict = internals[state].bind(lexer);
    internals[state] = function* (): Generator<string, unknown> {
      const { indentNext } = internals;
      internals.indentNext = 0;
      const next = yield* strict();
      internals.indentNext = indentNext;
      return next;
    };
  }
  return lexer;
}
