import { positionAt } from './position';

/** A template that does not compile, or that fails while it is rendered. */
export class TemplateError extends Error {
  override readonly name = 'TemplateError';
  readonly line: number;
  readonly column: number;

  constructor(
    message: string,
    source: string,
    readonly offset: number,
  ) {
    super(message);
    ({ line: this.line, column: this.column } = positionAt(source, offset));
  }
}

/**
 * A failure on its way to becoming a TemplateError. It is a class of its own, so that it cannot be confused with
 * anything that the environment's callbacks throw. Without an offset, it belongs to the operation in progress.
 */
export class Fault extends Error {
  constructor(
    message: string,
    readonly offset?: number,
  ) {
    super(message);
  }
}

/** Users' text for a message: short, and with control characters escaped. */
export function quoted(text: string): string {
  return JSON.stringify(text.length > 60 ? `${text.slice(0, 60)}…` : text);
}
