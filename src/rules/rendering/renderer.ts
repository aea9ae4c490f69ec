import { DURATION_HELP, LONGEST_DURATION, parseDuration } from '../../engine/duration';
import type {
  ContextTemplates,
  Duration,
  Edition,
  Entries,
  JsonTemplate,
  TemplateText,
} from '../../engine/flow';
import type { LogEntry } from '../../ledger/records';
import {
  DEFAULT_TEMPLATE_LIMITS,
  describeValue,
  durationMs,
  instantMs,
  isTruthy,
  printValue,
  TemplateError,
} from '../../template';
import type { JsonValue, RenderEnvironment, Template, TemplateLimits, Value } from '../../template';
import { measure } from './bounds';
import { templateOf, treeOf } from './compiled';
import { contextValue, encodeKept } from './kept-values';
import { LONGEST_QUOTED, quote, RenderError } from './render-error';
import type { SourceCache } from './source-cache';
import { eventValue } from './values';
import type { Variables } from './variables';

const TRUTH = new Map([
  ...['1', 't', 'T', 'true', 'True', 'TRUE'].map((word) => [word, true] as const),
  ...['0', 'f', 'F', 'false', 'False', 'FALSE'].map((word) => [word, false] as const),
]);

export { quote };

/** What a rendering needs to know of its run, beside the variables. */
export interface Setting {
  edition?: Edition;
  /** The run's clock, which is `now()` in edition 2. */
  clock?: number;
}

/** Renders a flow's templates with one set of variables. Whatever is the flow's fault is a `RenderError`. */
export class Renderer {
  constructor(
    private readonly cache: SourceCache,
    private readonly variables: Variables & Setting,
    private readonly setting: Setting = variables,
  ) {}

  get edition(): Edition {
    return this.setting.edition;
  }

  get limits(): TemplateLimits {
    return this.cache.sources.templateLimits ?? DEFAULT_TEMPLATE_LIMITS;
  }

  /** For a trigger, whose flow is not known when the rendering begins. */
  inEdition(edition: Edition): Renderer {
    return new Renderer(this.cache, this.variables, { edition, clock: this.setting.clock });
  }

  /** The clock moves on to the event, as it does in a run that acts on it. */
  withEvent(entry: LogEntry): Renderer {
    const setting = { edition: this.edition, clock: Math.max(entry.time, this.setting.clock ?? 0) };
    return this.with('Event', () => eventValue(entry), setting);
  }

  withContext(context: Entries): Renderer {
    return this.with('Context', () => contextValue(context, this.edition));
  }

  /** `value` is called only if a template reads the variable. */
  with(variable: string, value: () => Value, setting = this.setting): Renderer {
    return new Renderer(this.cache, (name) => (name === variable ? value() : this.variables(name)), setting);
  }

  text(source: TemplateText): string {
    return this.use('text', source, (template, environment) => template.render(environment));
  }

  /** The value of a lone `{{ }}`; of anything else, its text. */
  value(source: TemplateText): Value {
    return this.use('value', source.trim(), (template, environment) => template.evaluate(environment));
  }

  /** Renders every string at any depth. A lone `{{ }}` gives its value in edition 2, and with `|native` in edition 1. */
  tree(source: JsonTemplate): Value {
    const longest = 2 * this.limits.outputLength;
    let length = 0;
    const render = (node: JsonValue): Value => {
      if (Array.isArray(node)) return node.map(render);
      if (node instanceof Map) return new Map(Array.from(node, ([key, member]) => [key, render(member)]));
      if (typeof node !== 'string') return node;
      const value = this.valueOrText(node);
      length += measure(node, value);
      if (length > longest) throw new RenderError(`The rendered value passes ${longest} characters.`);
      return value;
    };
    return render(treeOf(source));
  }

  /** For labels, which are text in every edition. */
  entries(entries: Entries<TemplateText> = []): Entries {
    return this.together(entries, (source) => this.text(source));
  }

  /** The texts that a pattern's `match` asks for. Waits of all editions share one index, and so one spelling. */
  match(entries: Entries<TemplateText> = []): Entries {
    if (!this.edition) return this.entries(entries);
    return this.together(entries, (source) => printValue(this.valueOrText(source)));
  }

  /** Entries for a run's context, as they are stored. */
  context(entries: ContextTemplates = []): Entries {
    const { edition } = this;
    return edition
      ? this.together(entries, (source) => encodeKept(this.tree(source), edition))
      : this.entries(entries);
  }

  /** What a `for` goes through. Null is an empty list. */
  list(source: TemplateText): readonly Value[] {
    const value = this.value(source) ?? [];
    if (Array.isArray(value)) return value as readonly Value[];
    throw new RenderError(
      `${quote(source)} gave ${this.describe(value)}, but "in" needs a list.${this.edition ? listAdvice(value) : ''}`,
    );
  }

  /** A step's `criteria` must give one of Go's words for true and false. In a script, a lone `{{ }}` may give any value. */
  condition(source: TemplateText, kind: 'steps' | 'script' = 'script'): boolean {
    return this.use(kind, source.trim(), (template, environment) => {
      if (this.edition) return template.isLoneExpression ? template.holds(environment) : source === 'true';
      const value = template.evaluate(environment);
      const lenient = kind === 'script' && template.isLoneExpression;
      if (lenient && (value instanceof Map || Array.isArray(value))) return isTruthy(value);
      const text = printValue(value).trim();
      const truth = TRUTH.get(text) ?? (lenient ? isTruthy(value) : undefined);
      if (truth !== undefined) return truth;
      throw new RenderError(`${quote(source)} gave ${quote(text)}, but a condition must give true or false.`);
    });
  }

  /** In edition 2 it may be the time left until something, so one that is negative is over at once. */
  duration(duration: Duration): number {
    if (typeof duration === 'number') return duration;
    const value = this.edition ? this.value(duration) : this.text(duration);
    const milliseconds = this.edition ? durationMs(value) : parseDuration(printValue(value));
    if (milliseconds !== undefined && milliseconds <= LONGEST_DURATION)
      return Math.max(0, Math.round(milliseconds));
    throw new RenderError(
      `${quote(duration)} gave ${this.describe(value)}, which is not a duration. ${DURATION_HELP}`,
    );
  }

  /** The time of an `until`, in milliseconds since the epoch. */
  instant(source: TemplateText): number {
    const value = this.value(source);
    const time = instantMs(value);
    const gave = `${quote(source)} gave ${describeValue(value)}`;
    if (time === undefined) {
      throw new RenderError(
        `${gave}, which is not a time. Give one such as 2030-01-31T09:00:00Z, or read it with |datetime(format=…).`,
      );
    }
    if (time - this.now() <= LONGEST_DURATION) return Math.ceil(time);
    throw new RenderError(
      `${gave}, which is more than 100 years away. For milliseconds, use |datetime(unit='ms').`,
    );
  }

  /** Slow results are remembered, and one source gives different ones for each `purpose` and edition. */
  use<Result>(
    purpose: string,
    source: TemplateText,
    render: (template: Template, environment: RenderEnvironment) => Result,
  ): Result {
    const { cache, limits } = this;
    try {
      const template = templateOf(source, this.edition);
      const variables = new Map<string, Value>();
      for (const name of template.names) {
        const value = this.variables(name);
        if (value !== undefined) variables.set(name, value);
      }
      return cache.once(`${purpose} ${this.edition ?? 1} ${source}`, variables, () =>
        render(template, {
          variables,
          limits,
          now: () => this.now(),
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

  private now(): number {
    return (this.edition && this.setting.clock) ?? this.cache.sources.now();
  }

  private valueOrText(source: TemplateText): Value {
    return this.use('member', source, (template, environment) =>
      template.isNative ? template.evaluate(environment) : template.render(environment),
    );
  }

  private describe(value: Value): string {
    return this.edition ? describeValue(value) : quote(printValue(value));
  }

  private together(entries: Entries, render: (source: string) => string): Entries {
    const longest = 2 * this.limits.outputLength;
    let length = 0;
    return entries.map(([key, source]) => {
      const text = render(source);
      length += text.length;
      if (length > longest)
        throw new RenderError(`The values up to ${quote(key)} pass ${longest} characters together.`);
      return [key, text];
    });
  }
}

/** A RangeError is a full stack, or a text or list past what V8 can hold. Trying again would only meet it again. */
function blamedOn(source: TemplateText, error: unknown): unknown {
  if (error instanceof TemplateError)
    return new RenderError(`${error.message} (in ${quote(around(source, error.offset))})`);
  if (!(error instanceof RangeError)) return error;
  return new RenderError(`${quote(source)} or its data is too large or too deeply nested: ${error.message}`);
}

/** A long template is quoted from the tag that is at fault. */
function around(source: TemplateText, offset: number): string {
  if (source.length <= LONGEST_QUOTED) return source;
  const tag = Math.max(0, source.lastIndexOf('{{', offset), source.lastIndexOf('{%', offset));
  const start = Math.max(tag, offset - LONGEST_QUOTED / 2);
  return start > 0 ? `…${source.slice(start)}` : source;
}

function listAdvice(value: Value): string {
  if (value instanceof Map) return ' For a map, use .items(), .keys() or .values().';
  if (typeof value === 'string') return ' Make one of text with .split() or |fromjson.';
  return typeof value === 'boolean' ? '' : ' To count, use range().';
}
