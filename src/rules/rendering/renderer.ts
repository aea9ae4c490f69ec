import { LRUCache } from 'lru-cache';
import { shorten } from '../../engine/context';
import { DURATION_HELP, parseDuration } from '../../engine/duration';
import type { Duration, Entries, TemplateText } from '../../engine/flow';
import type { LogEntry } from '../../ledger/records';
import {
  compileTemplate,
  DEFAULT_TEMPLATE_LIMITS,
  isTruthy,
  printValue,
  TemplateError,
} from '../../template';
import type { RenderEnvironment, Template, TemplateLimits, Value } from '../../template';
import type { SourceCache } from './source-cache';
import { RenderError } from './render-error';
import { eventValue, record } from './values';
import type { Variables } from './variables';

const TRUTH = new Map([
  ...['1', 't', 'T', 'true', 'True', 'TRUE'].map((word) => [word, true] as const),
  ...['0', 'f', 'F', 'false', 'False', 'FALSE'].map((word) => [word, false] as const),
]);

const templates = new LRUCache<string, Template>({
  maxSize: 32_000_000,
  sizeCalculation: (_template, source) => source.length + 200,
});

export const quote = (text: string): string => JSON.stringify(shorten(text, 120));

/** Renders a flow's templates with one set of variables. Whatever is the flow's fault is a `RenderError`. */
export class Renderer {
  constructor(
    private readonly cache: SourceCache,
    private readonly variables: Variables,
  ) {}

  get limits(): TemplateLimits {
    return this.cache.sources.templateLimits ?? DEFAULT_TEMPLATE_LIMITS;
  }

  withEvent(entry: LogEntry): Renderer {
    return new Renderer(this.cache, (name) => (name === 'Event' ? eventValue(entry) : this.variables(name)));
  }

  withContext(context: Entries): Renderer {
    return new Renderer(this.cache, (name) => (name === 'Context' ? record(context) : this.variables(name)));
  }

  text(source: TemplateText): string {
    return this.use(source, (template, environment) => template.render(environment));
  }

  /** The value of a lone `{{ }}`; of anything else, its text. */
  value(source: TemplateText): Value {
    return this.use(source.trim(), (template, environment) => template.evaluate(environment));
  }

  entries(entries: Entries<TemplateText> = []): Entries {
    const longest = 2 * this.limits.outputLength;
    let length = 0;
    return entries.map(([key, source]) => {
      const text = this.text(source);
      length += text.length;
      if (length > longest)
        throw new RenderError(`The values up to ${quote(key)} pass ${longest} characters together.`);
      return [key, text];
    });
  }

  /** A step's `criteria` must give one of Go's words for true and false. In a script, a lone `{{ }}` may give any value. */
  condition(source: TemplateText, kind: 'steps' | 'script'): boolean {
    return this.use(source.trim(), (template, environment) => {
      const value = template.evaluate(environment);
      const lenient = kind === 'script' && template.isLoneExpression;
      if (lenient && (value instanceof Map || Array.isArray(value))) return isTruthy(value);
      const text = printValue(value).trim();
      const truth = TRUTH.get(text) ?? (lenient ? isTruthy(value) : undefined);
      if (truth !== undefined) return truth;
      throw new RenderError(`${quote(source)} gave ${quote(text)}, but a condition must give true or false.`);
    });
  }

  duration(duration: Duration): number {
    if (typeof duration === 'number') return duration;
    const text = this.text(duration);
    const milliseconds = parseDuration(text);
    if (milliseconds !== undefined) return milliseconds;
    throw new RenderError(
      `${quote(duration)} gave ${quote(text)}, which is not a duration. ${DURATION_HELP}`,
    );
  }

  use<Result>(
    source: TemplateText,
    render: (template: Template, environment: RenderEnvironment) => Result,
  ): Result {
    const { cache, limits } = this;
    try {
      const template = templates.get(source) ?? compile(source);
      const variables = new Map<string, Value>();
      for (const name of template.names) {
        const value = this.variables(name);
        if (value !== undefined) variables.set(name, value);
      }
      return cache.once(source, variables, () =>
        render(template, {
          variables,
          limits,
          now: () => cache.sources.now(),
          random: () => cache.random(),
          datastore: (key) => cache.item(key),
        }),
      );
    } catch (error) {
      const thrown = blamedOn(source, error);
      if (thrown instanceof RenderError) cache.sources.templateFailed?.();
      throw thrown;
    }
  }
}

/** A RangeError is a full stack, or a text or list past what V8 can hold. Trying again would only meet it again. */
function blamedOn(source: TemplateText, error: unknown): unknown {
  if (error instanceof TemplateError) return new RenderError(`${error.message} (in ${quote(source)})`);
  if (!(error instanceof RangeError)) return error;
  return new RenderError(`${quote(source)} or its data is too large or too deeply nested: ${error.message}`);
}

function compile(source: string): Template {
  const template = compileTemplate(source);
  templates.set(source, template);
  return template;
}
