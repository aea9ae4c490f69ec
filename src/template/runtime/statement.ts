import { Output } from './output';
import type { Scope } from './scope';

/** A compiled piece of a template. It keeps no state of its own, since every render shares it. */
export type Statement = (scope: Scope, output: Output) => void;

export function sequence(statements: readonly Statement[]): Statement {
  return (scope, output) => {
    const { budget } = scope.rendering;
    budget.enter();
    budget.spend(statements.length);
    for (const statement of statements) statement(scope, output);
    budget.leave();
  };
}

/** Runs statements for their text. The parser admits no secret among them. */
export function capture(body: Statement, scope: Scope): string {
  const output = new Output(scope.rendering.budget);
  body(scope, output);
  return output.text;
}
