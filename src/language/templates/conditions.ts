import type { TemplateText } from '../../engine/flow';
import { quote } from '../diagnostics';
import type { Field } from '../yaml/field';
import { isConstant, type FlowTemplates } from './flow-templates';

export const TRUE_WORD = /^(1|t|T|true|True|TRUE)$/;
const FALSE_WORD = /^(0|f|F|false|False|FALSE)$/;

const ONE_EXPRESSION = 'Put the whole condition inside one "{{ }}".';

/** Flyte's kind of condition, which is any template that prints a word for true or false. */
export function readWordCondition(field: Field, source: string): TemplateText {
  const word = source.trim();
  const { lenient } = field.reading;
  if (isConstant(source) && !TRUE_WORD.test(word) && !FALSE_WORD.test(word)) {
    const message = `${quote(word)} is fixed text, and neither true nor false.`;
    field.report(lenient ? 'warning' : 'error', message, 'Put the condition inside "{{ }}".');
  } else if (spillsOutOfBraces(word)) {
    field.warn(
      'Part of this condition is outside "{{ }}", so it yields neither true nor false.',
      ONE_EXPRESSION,
    );
  }
  // The line break that ends a block of YAML must not stop a script's condition from being a lone `{{ }}`.
  return lenient ? source : word;
}

/** Edition 2's kind: one `{{ }}`, or a YAML boolean, which is stored as `true` or `false`. */
export function readExpressionCondition(
  field: Field,
  source: string,
  templates: FlowTemplates,
): TemplateText {
  const literal = field.literal();
  if (typeof literal === 'boolean') return String(literal);
  const word = source.trim();
  if (templates.compile(word)?.isLoneExpression === false) {
    const isQuotedBoolean = /^(true|false)$/i.test(word);
    field.error(
      `A condition is one "{{ }}", or true or false, but this is the text ${quote(word)}.`,
      isQuotedBoolean ? `Write ${word.toLowerCase()}, without quotes.` : ONE_EXPRESSION,
    );
  }
  return word;
}

/** As in `{{ a }} == 'x'`, `${{ a }}` or `{{ a }} and {{ b }}`. */
function spillsOutOfBraces(condition: string): boolean {
  const [start, end] = [condition.indexOf('{{'), condition.lastIndexOf('}}')];
  if (start < 0 || end < start || /\{[%#]/.test(condition)) return false;
  const outside = condition.slice(0, start) + condition.slice(end + 2);
  return /[^\w\s]/.test(outside) || /\}\}\s*(and|or|[&|=!<>]+)\s*\{\{/.test(condition);
}
