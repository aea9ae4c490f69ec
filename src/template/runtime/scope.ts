import type { Value } from '../values/value';
import type { Operand } from './operand';
import type { Rendering } from './rendering';

/** What a template has bound to a name. Edition 2 binds only values. `isMarkup` exempts one from `{% autoescape on %}`. */
export type Binding =
  | { readonly kind: 'value'; readonly value: Operand; readonly isMarkup?: boolean }
  | { readonly kind: 'macro'; call(args: readonly Operand[]): string }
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

  set(name: string, value: Operand): void {
    this.bind(name, { kind: 'value', value });
  }

  names(): string[] {
    return [...this.bindings.keys(), ...(this.parent?.names() ?? [])];
  }

  find(name: string): Binding | undefined {
    return this.bindings.get(name) ?? this.parent?.find(name);
  }
}
