// What `{% autoescape on %}` escapes, and what it spares.
import { evaluate } from '../runtime/evaluate';
import type { Binding, Scope } from '../runtime/scope';
import type { Statement } from '../runtime/statement';
import type { Expression } from '../syntax/expression';
import { textOf } from '../values/value';
import { escapeHtml } from './filters/html';

export function hasSafeFilter(expression: Expression): boolean {
  if (expression.kind === 'group') return hasSafeFilter(expression.operand);
  return expression.kind === 'filtered' && expression.filters.some(({ name }) => name === 'safe');
}

/** Whether an expression gives HTML that was made here, by a macro or a filter. */
function givesMarkup(expression: Expression, scope: Scope): boolean {
  if (expression.kind === 'group') return givesMarkup(expression.operand, scope);
  if (expression.kind === 'filtered') return expression.filters.at(-1)?.filter.givesMarkup === true;
  const binding = expression.kind === 'name' ? scope.find(expression.name) : undefined;
  return binding !== undefined && (binding.kind !== 'value' || binding.isMarkup === true);
}

export function evaluateBinding(expression: Expression, scope: Scope): Binding {
  return { kind: 'value', value: evaluate(expression, scope), isMarkup: givesMarkup(expression, scope) };
}

export function print(expression: Expression): Statement {
  return (scope, output) => {
    const { budget } = scope.rendering;
    const text = textOf(evaluate(expression, scope), budget);
    const escapes = scope.escapesHtml && !hasSafeFilter(expression) && !givesMarkup(expression, scope);
    output.write(escapes ? escapeHtml(text, budget) : text);
  };
}
