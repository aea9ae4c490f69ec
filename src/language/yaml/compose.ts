import { Composer, CST, Lexer, Parser, isScalar, type Document, type ParsedNode } from 'yaml';
import type { Problem, Report } from '../diagnostics';
import { tooDeep, type Limits } from './nodes';
import { explainSyntaxError, ONE_TO_A_FILE, typingSlip } from './syntax-errors';

/** The YAML parser takes some 5 µs for a token, so this bounds the time that one text can take. */
const MAX_TOKENS = 200_000;

/** Parses the one YAML document of a text, with every scalar left as text. Null if there is none. */
export function composeYaml(report: Report, limits: Limits): ParsedNode | null {
  let documents = compose(report, limits, new Lexer());
  const error = firstError(documents);
  if (error) {
    const mayBeLoose = error.code === 'MISSING_CHAR' || error.code === 'BAD_INDENT';
    if (mayBeLoose) documents = compose(report, limits, looseLexer());
    // The strict reading's error is the one nearest to a quote or bracket that was left open.
    if (firstError(documents)) report.fail(explainSyntaxError(report.text, error));
  }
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

function firstError(documents: Document.Parsed[]): Document['errors'][number] | undefined {
  const errors = documents.flatMap((document) => document.errors);
  return errors.sort((a, b) => a.pos[0] - b.pos[0])[0];
}

function hasContent({ contents }: Document.Parsed): boolean {
  return contents !== null && !(isScalar(contents) && contents.range[0] === contents.range[1]);
}

function compose(report: Report, limits: Limits, lexer: Lexer): Document.Parsed[] {
  const composer = new Composer({ schema: 'failsafe', uniqueKeys: false, resolveKnownTags: false });
  const tokens = parse(report, limits, lexer);
  // The composer makes an Error for each fault, and their stack traces would cost more than the parse.
  const { stackTraceLimit } = Error;
  Error.stackTraceLimit = 0;
  try {
    return [...composer.compose(tokens, true, report.text.length)];
  } finally {
    Error.stackTraceLimit = stackTraceLimit;
  }
}

/** Feeds the parser token by token, to stop at a limit before the recursive composer sees the text. */
function parse(report: Report, limits: Limits, lexer: Lexer): CST.Token[] {
  const parser = new Parser();
  const tokens: CST.Token[] = [];
  const slips = new Map<number, Problem>();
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
    inBlockScalar = !isText && (inBlockScalar || CST.tokenType(lexeme) === 'block-scalar-header');
    previous = lexeme;
    tokens.push(...parser.next(lexeme));
    // Beside the open lists and maps, the stack holds the document and a scalar.
    if (parser.stack.length > limits.maxDepth + 2) report.fail(...first(slips), tooDeep(offset, limits));
    if (++count > MAX_TOKENS) report.fail(...first(slips), tooLong(offset));
  }
  if (slips.size > 0) report.fail(...first(slips));
  return [...tokens, ...parser.end()];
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
