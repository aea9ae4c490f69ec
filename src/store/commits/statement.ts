import { CompiledQuery } from 'kysely';
import type { Dialect } from '../schema';

/**
 * SQL with a `?` for each parameter. What every run executes is written like this: building it with Kysely took a
 * tenth of the main thread's time.
 */
export interface Statement {
  text: string;
  parameters: unknown[];
}

export function statement(text: string, ...parameters: unknown[]): Statement {
  return { text, parameters };
}

/** `(?, ?, ?)`, for a list that is not empty. */
export function placeholders({ length }: unknown[]): string {
  return `(${'?, '.repeat(length - 1)}?)`;
}

export function compile({ text, parameters }: Statement, dialect: Dialect): CompiledQuery {
  let count = 0;
  return CompiledQuery.raw(
    dialect === 'sqlite' ? text : text.replaceAll('?', () => `$${++count}`),
    parameters,
  );
}
