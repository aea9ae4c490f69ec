import { Budget, DEFAULT_TEMPLATE_LIMITS } from './budget';
import { EDITION_1 } from './edition-1';
import { EDITION_2 } from './edition-2';
import { Fault, TemplateError } from './errors';
import { positionAt } from './position';
import { evaluate, holds, probe } from './runtime/evaluate';
import { Missing, valueOf } from './runtime/operand';
import { Output, type RenderedPart } from './runtime/output';
import type { RenderEnvironment, Rendering } from './runtime/rendering';
import { Scope } from './runtime/scope';
import { capture } from './runtime/statement';
import { parseDocument, type Document } from './syntax/document-parser';
import type { PathUse, SecretUse, TemplateWarning } from './syntax/findings';
import type { Edition, MapValue, Value } from './values/value';

/** A compiled template. It holds no state, so any number of renders may share it. Failures are TemplateErrors. */
export interface Template {
  /** The output, if the template is only text. */
  readonly constant: string | undefined;
  /** The top-level variables that it may read. */
  readonly names: ReadonlySet<string>;
  /** It is one `{{ }}`, with at most white space around it. */
  readonly isLoneExpression: boolean;
  /** It stands for a value and not for text: it is exactly one `{{ }}`, which in edition 1 must end in `|native`. */
  readonly isNative: boolean;
  readonly paths: readonly PathUse[];
  /** The keys that it may read of a top-level variable, or undefined if it may read any. */
  fieldsOf(name: string): ReadonlySet<string> | undefined;
  readonly secrets: readonly SecretUse[];
  /** What is valid but probably not meant, given the variables that will exist, and the literals that Context is set to. */
  warnings(knownNames: Iterable<string>, contextLiterals?: MapValue): TemplateWarning[];
  /** Fails if the template names a secret, which only `renderParts` can carry. */
  render(environment: RenderEnvironment): string;
  /** Neighbouring text is one part, and no part is empty. */
  renderParts(environment: RenderEnvironment): RenderedPart[];
  /** The value of a lone expression, or else the rendered text. In edition 2, white space around it makes it text. */
  evaluate(environment: RenderEnvironment): Value;
  /** Like `evaluate`, but a missing value is undefined and no failure. */
  evaluateIfPresent(environment: RenderEnvironment): Value | undefined;
  /** Whether `{% if %}` would take it as true. */
  holds(environment: RenderEnvironment): boolean;
}

const NO_FIELDS: ReadonlySet<string> = new Set();

/** A fault inside `template()`. It already says where, so the calls around it add nothing. */
class InnerFault extends Fault {}

function parse(source: string, edition: Edition, origin: 'flow' | 'data'): Document {
  return edition === 2 ? parseDocument(EDITION_2, source, origin) : parseDocument(EDITION_1, source, origin);
}

function startRendering(
  edition: Edition,
  environment: RenderEnvironment,
  variables: MapValue,
  budget: Budget,
): Rendering {
  return {
    edition,
    environment,
    variables,
    budget,
    offset: 0,
    renderText: (source, inner) => renderData(source, startRendering(edition, environment, inner, budget)),
  };
}

function renderData(source: string, rendering: Rendering): string {
  // Compiling costs far more than copying, so text without a tag is spared that charge.
  if (!/\{[{%#]/.test(source)) return source;
  rendering.budget.spend(20 + source.length * 2);
  try {
    return capture(parse(source, rendering.edition, 'data').body, new Scope(rendering));
  } catch (error) {
    if (!(error instanceof Fault) || error instanceof InnerFault) throw error;
    const { line, column } = positionAt(source, error.offset ?? rendering.offset);
    throw new InnerFault(
      `in the text given to template(), at line ${line}, column ${column}: ${error.message}`,
    );
  }
}

class CompiledTemplate implements Template {
  readonly constant: string | undefined;
  readonly names: ReadonlySet<string>;
  readonly isLoneExpression: boolean;
  readonly isNative: boolean;
  readonly paths: readonly PathUse[];
  readonly secrets: readonly SecretUse[];
  private readonly fields: ReadonlyMap<string, ReadonlySet<string> | undefined>;

  constructor(
    private readonly source: string,
    private readonly edition: Edition,
    private readonly document: Document,
  ) {
    const { findings } = document;
    this.constant = document.constant;
    this.names = new Set(findings.reads.keys());
    this.isLoneExpression = document.loneExpression !== undefined;
    this.isNative = document.isNative;
    this.paths = findings.paths;
    this.secrets = findings.secrets;
    this.fields = findings.fields();
  }

  fieldsOf(name: string): ReadonlySet<string> | undefined {
    return this.fields.has(name) ? this.fields.get(name) : NO_FIELDS;
  }

  warnings(knownNames: Iterable<string>, contextLiterals: MapValue = new Map()): TemplateWarning[] {
    return this.document.findings.warnings(knownNames, contextLiterals);
  }

  render(environment: RenderEnvironment): string {
    const [secret] = this.secrets;
    if (secret)
      throw new TemplateError("secret() works only in a command's input", this.source, secret.offset);
    return this.run(environment, (scope) => capture(this.document.body, scope));
  }

  renderParts(environment: RenderEnvironment): RenderedPart[] {
    return this.run(environment, (scope) => {
      const output = new Output(scope.rendering.budget);
      this.document.body(scope, output);
      return output.parts;
    });
  }

  evaluate(environment: RenderEnvironment): Value {
    const { typedExpression } = this.document;
    if (!typedExpression) return this.render(environment);
    return this.run(environment, (scope) => evaluate(typedExpression, scope));
  }

  evaluateIfPresent(environment: RenderEnvironment): Value | undefined {
    const { typedExpression } = this.document;
    if (!typedExpression) return this.render(environment);
    return this.run(environment, (scope) => {
      const result = probe(typedExpression, scope);
      return result instanceof Missing ? undefined : valueOf(result);
    });
  }

  holds(environment: RenderEnvironment): boolean {
    const { loneExpression } = this.document;
    if (!loneExpression) return this.render(environment) !== '';
    return this.run(environment, (scope) => holds(loneExpression, scope));
  }

  private run<T>(environment: RenderEnvironment, work: (scope: Scope) => T): T {
    const budget = new Budget(environment.limits ?? DEFAULT_TEMPLATE_LIMITS);
    const rendering = startRendering(this.edition, environment, environment.variables, budget);
    try {
      return work(new Scope(rendering));
    } catch (error) {
      throw located(error, this.source, rendering.offset);
    }
  }
}

function located(error: unknown, source: string, offset: number): unknown {
  return error instanceof Fault ? new TemplateError(error.message, source, error.offset ?? offset) : error;
}

/** Throws a TemplateError if the source is not a valid template. */
export function compileTemplate(source: string, edition: Edition = 1): Template {
  try {
    return new CompiledTemplate(source, edition, parse(source, edition, 'flow'));
  } catch (error) {
    throw located(error, source, 0);
  }
}
