import { LRUCache } from 'lru-cache';
import { shorten } from '../engine/context';
import { DURATION_HELP, parseDuration } from '../engine/duration';
import type { Duration, Entries, TemplateText } from '../engine/flow';
import type { LogEntry } from '../engine/records';
import { compileTemplate, isTruthy, printValue, TemplateError } from '../template';
import type { RenderEnvironment, Template, Value } from '../template';
import { RenderError } from './render-error';
import { eventValue, record } from './values';
import type { Variables } from './variables';
import type { Outside } from './world';

const TRUTH = new Map([
  ...['1', 't', 'T', 'true', 'True', 'TRUE'].map((word) => [word, true] as const),
  ...['0', 'f', 'F', 'false', 'False', 'FALSE'].map((word) => [word, false] as const),
]);
const MOST_LOADED_ITEMS = 200;

const templates = new LRUCache<string, Template>({
  maxSize: 32_000_000,
  sizeCalculation: (_template, source) => source.length + 200,
});

/** Interrupts a rendering that needs a datastore item which is not at hand. */
class ItemPending extends Error {
  constructor(readonly loading: Promise<unknown>) {
    super();
  }
}

export const quote = (text: string): string => JSON.stringify(shorten(text, 120));

/** Renders a flow's templates with one set of variables. Whatever is the flow's fault is a `RenderError`. */
export class Renderer {
  constructor(
    readonly outside: Outside,
    private readonly variables: Variables,
  ) {}

  withEvent(entry: LogEntry): Renderer {
    return this.with('Event', () => eventValue(entry));
  }

  withContext(context: Entries): Renderer {
    return this.with('Context', () => record(context));
  }

  text(source: TemplateText): Promise<string> {
    return this.use(source, (template, environment) => template.render(environment));
  }

  /** The value of a lone `{{ }}`; of anything else, its text. */
  value(source: TemplateText): Promise<Value> {
    return this.use(source.trim(), (template, environment) => template.evaluate(environment));
  }

  async entries(entries: Entries<TemplateText> = []): Promise<Entries> {
    const rendered: Entries = [];
    for (const [key, source] of entries) rendered.push([key, await this.text(source)]);
    return rendered;
  }

  /** A step's `criteria` must give one of Go's words for true and false. In a script, a lone `{{ }}` may give any value. */
  condition(source: TemplateText, kind: 'steps' | 'script'): Promise<boolean> {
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

  async duration(duration: Duration): Promise<number> {
    if (typeof duration === 'number') return duration;
    const text = await this.text(duration);
    const milliseconds = parseDuration(text);
    if (milliseconds !== undefined) return milliseconds;
    throw new RenderError(
      `${quote(duration)} gave ${quote(text)}, which is not a duration. ${DURATION_HELP}`,
    );
  }

  /** Calls `render`, and again after loading each datastore item that it turns out to need. */
  async use<Result>(
    source: TemplateText,
    render: (template: Template, environment: RenderEnvironment) => Result,
  ): Promise<Result> {
    try {
      const template = templates.get(source) ?? compile(source);
      const variables = new Map<string, Value>();
      for (const [name, load] of this.variables) {
        if (template.readsAnyName || template.names.has(name)) variables.set(name, await load());
      }
      const items = new Map<string, Value | undefined>();
      const randoms: number[] = [];
      for (;;) {
        try {
          return render(template, this.environment(variables, items, randoms));
        } catch (error) {
          if (!(error instanceof ItemPending)) throw error;
          await error.loading;
        }
      }
    } catch (error) {
      if (error instanceof TemplateError || error instanceof RenderError) this.outside.templateFailed?.();
      throw error instanceof TemplateError
        ? new RenderError(`${error.message} (in ${quote(source)})`)
        : error;
    }
  }

  private environment(
    variables: Map<string, Value>,
    items: Map<string, Value | undefined>,
    randoms: number[],
  ): RenderEnvironment {
    const { outside } = this;
    let drawn = 0;
    return {
      variables,
      limits: outside.templateLimits,
      now: () => outside.now(),
      // A rendering that starts over draws the same numbers, so it asks for the same items.
      random: () => (randoms[drawn++] ??= outside.random()),
      datastore(key) {
        if (items.has(key)) return items.get(key);
        if (items.size >= MOST_LOADED_ITEMS) {
          throw new RenderError(`One template may read ${MOST_LOADED_ITEMS} datastore items at most.`);
        }
        const item = outside.item(key);
        if (item instanceof Promise) throw new ItemPending(item.then((value) => items.set(key, value)));
        items.set(key, item);
        return item;
      },
    };
  }

  private with(name: string, load: () => Value): Renderer {
    return new Renderer(this.outside, new Map(this.variables).set(name, load));
  }
}

function compile(source: string): Template {
  const template = compileTemplate(source);
  templates.set(source, template);
  return template;
}
