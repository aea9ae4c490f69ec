import type { Budget, TemplateLimits } from '../budget';
import type { Edition, MapValue, Value } from '../values/value';

/** All that a template can see. What a callback throws reaches the caller of `render` unchanged. */
export interface RenderEnvironment {
  readonly variables: ReadonlyMap<string, Value>;
  /** The item's value, or undefined if there is none. */
  datastore(key: string): Value | undefined;
  /** Milliseconds since the epoch. */
  now(): number;
  /** At least 0 and less than 1. */
  random(): number;
  /** @default DEFAULT_TEMPLATE_LIMITS */
  readonly limits?: TemplateLimits;
}

/** One render of one template's text. */
export interface Rendering {
  readonly edition: Edition;
  readonly environment: RenderEnvironment;
  readonly variables: MapValue;
  readonly budget: Budget;
  /** Where the operation in progress is written: a fault without a place of its own is reported there. */
  offset: number;
  /** Renders text as a template, on the same budget. */
  renderText(source: string, variables: MapValue): string;
}

/** A whole number from 0 up to, but without, `count`. */
export function randomBelow(count: number, { environment }: Rendering): number {
  return Math.floor(environment.random() * count);
}
