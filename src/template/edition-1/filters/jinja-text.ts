// The nunjucks filters for text and numbers that pongo2 lacks. Its own code runs wherever it keeps our rules:
// lengths in code points, exact integers, and work that can be paid for in advance.
import { negate, toFraction, toInteger, wholeOf } from '../../values/numbers';
import { codePointLength, codePoints, sliceCodePoints } from '../../values/text';
import { isNumber, isTruthy, type Value } from '../../values/value';
import { indentJson, jsonOf } from '../../values/json-text';
import { filter, type FilterCall, type FilterTable } from '../../filters/filter';
import { nunjucks } from '../../libraries';

function abs({ input }: FilterCall): Value {
  const value = isNumber(input) ? input : (wholeOf(input) ?? toFraction(input));
  return toFraction(value) < 0 ? negate(value) : value;
}

function dump(call: FilterCall): Value {
  const json = jsonOf(call.input, call.budget);
  const spaces = call.argument();
  const unit =
    typeof spaces === 'string'
      ? spaces.slice(0, 10)
      : ' '.repeat(Math.min(10, Math.max(0, call.integerArgument())));
  return unit === '' ? json : indentJson(json, unit, call.budget);
}

function indent(call: FilterCall): Value {
  const { text, budget } = call;
  const width = call.integerArgument() || 4;
  budget.spend(Math.max(0, width));
  budget.allow(text.length + budget.split(text, '\n').length * width);
  return nunjucks().indent(text, width, isTruthy(call.argument(1)));
}

function int(call: FilterCall): Value {
  const { text } = call;
  const base = call.integerArgument(1, 10);
  if (base === 10 && isNumber(call.input)) return toInteger(call.input);
  const exact = base === 10 ? wholeOf(text) : undefined;
  if (exact !== undefined) return exact;
  const parsed = nunjucks().int(text, undefined, base);
  return parsed !== undefined && Number.isFinite(parsed) ? BigInt(parsed) : call.argument();
}

function replace(call: FilterCall): Value {
  const { text, budget } = call;
  if (call.argument(0) === null) call.fail("needs the old text and the new, as in |replace('-', '_')");
  const [old, replacement] = [call.textArgument(0), call.textArgument(1)];
  const limit = Math.max(-1, call.integerArgument(2, -1));
  const pieces = old === '' ? ['', ...codePoints(text, budget), ''] : budget.split(text, old);
  const count = limit === -1 || old === '' ? pieces.length - 1 : Math.min(limit, pieces.length - 1);
  budget.allow(text.length + count * (replacement.length - old.length));
  // For empty old text, nunjucks would split emoji in two.
  return old === '' ? pieces.join(replacement) : nunjucks().replace(text, old, replacement, limit);
}

function round(call: FilterCall): Value {
  const precision = call.integerArgument();
  if (isNumber(call.input) && wholeOf(call.input) !== undefined && precision >= 0) return call.input;
  return nunjucks().round(toFraction(call.input), precision, call.textArgument(1));
}

function truncate(call: FilterCall): Value {
  const { text } = call;
  const length = Math.max(0, call.integerArgument() || 255);
  if (codePointLength(text) <= length) return text;
  const head = sliceCodePoints(text, 0, length);
  const space = isTruthy(call.argument(1)) ? -1 : text.lastIndexOf(' ', head.length);
  return (
    (space === -1 ? head : text.slice(0, space)) + (call.argument(2) === null ? '...' : call.textArgument(2))
  );
}

/** For a filter that does its own work for each character, where the budget cannot see it. */
function paidText({ text, budget }: FilterCall): string {
  budget.spend(text.length / 2);
  return text;
}

export const JINJA_TEXT_FILTERS: FilterTable = {
  abs: filter([], abs),
  capitalize: filter([], ({ text }) => nunjucks().capitalize(text)),
  dump: filter(['spaces'], dump),
  forceescape: {
    parameters: [],
    givesMarkup: true,
    apply: (call) => nunjucks().forceescape(paidText(call)).toString(),
  },
  indent: filter(['width', 'first'], indent),
  int: filter(['default', 'base'], int),
  nl2br: filter([], (call) => nunjucks().nl2br(paidText(call))),
  replace: filter(['old', 'new', 'count'], replace),
  round: filter(['precision', 'method'], round),
  string: filter([], ({ text }) => text),
  trim: filter([], ({ text }) => text.trim()),
  truncate: filter(['length', 'killwords', 'end'], truncate),
};
