import type { Value } from '../values/value';
import type { Rendering } from './rendering';

/** What a template has bound to a name. `isMarkup` exempts the value from `{% autoescape on %}`. */
export type Binding =
  | { readonly kind: 'value'; readonly value: Value; readonly isMarkup?: boolean }
  | { readonly kind: 'macro'; call(args: readonly Value[]): string }
  | { readonly kind: 'cycle'; value: Value; readonly isSilent: boolean; advance(scope: Scope): Value };

export class Scope {
  escapesHtml: boolean;
  private readonly bindings = new Map<string, Binding>();

  constructor(
    readonly rendering: Rendering,
    private readonly parent?: Scope,
  ) {
    this.escapesHtml = parent?.escapesHtml ?? false;
  }

  child(): Scope {
    return new Scope(this.rendering, this);
  }

  bind(name: string, binding: Binding): void {
    this.bindings.set(name, binding);
  }

  set(name: string, value: Value): void {
    this.bind(name, { kind: 'value', value });
  }

  find(name: string): Binding | undefined {
    return this.bindings.get(name) ?? this.parent?.find(name);
  }
}
