import { filter, type FilterCall, type FilterTable } from '../../filters/filter';
import { SHARED_FILTERS } from '../../filters/shared';
import { codePointLength, sliceCodePoints } from '../../values/text';
import { describeValue, isList, isMap, lengthOf, type Value } from '../../values/value';
import { stripper } from '../methods';
import { capitalize, join, padding, replace, SPACE, split, splitLines } from '../text';
import { format } from './format';
import { wrap } from './wrap';

/** What `|title` takes for a word. */
const TITLE_WORD = new RegExp(`[^${SPACE.source.slice(1, -1)}({[<-]+`, 'g');

/** For the filters that, as in Jinja, do not print what is not text. */
function textInput(call: FilterCall): string {
  const { input } = call;
  return typeof input === 'string'
    ? input
    : call.fail(`needs text, but got ${describeValue(input)}; convert it with |string`);
}

function center(call: FilterCall): Value {
  const { text, budget } = call;
  const width = call.integerAt(0, 80);
  const margin = width - codePointLength(text);
  if (margin <= 0) return text;
  // An odd space goes to the left if the width is odd too.
  const left = Math.floor(margin / 2) + (margin % 2) * (width % 2);
  return padding(' ', left, budget) + text + padding(' ', margin - left, budget);
}

function indent(call: FilterCall): Value {
  const { budget } = call;
  const width = call.argument();
  const margin = typeof width === 'string' ? width : padding(' ', call.integerAt(0, 4), budget);
  const lines = splitLines(`${textInput(call)}\n`, budget).map((line, index) =>
    (index === 0 ? call.flagAt(1) : line !== '' || call.flagAt(2)) ? margin + line : line,
  );
  return join(lines, '\n', budget);
}

function truncate(call: FilterCall): Value {
  const { input } = call;
  const [length, end, leeway] = [call.integerAt(0, 255), call.textAt(2, '...'), call.integerAt(3, 5)];
  const room = length - codePointLength(end);
  if (room < 0) call.refuse(0, `at least ${length - room}, the length of the end,`);
  if (leeway < 0) call.refuse(3, '0 or more');
  // Jinja measures a list or a map by its items, and lets a short one pass.
  if (lengthOf(isList(input) || isMap(input) ? input : textInput(call)) <= length + leeway) return input;
  const head = sliceCodePoints(textInput(call), 0, room);
  const space = call.flagAt(1) ? -1 : head.lastIndexOf(' ');
  return (space === -1 ? head : head.slice(0, space)) + end;
}

function wordwrap(call: FilterCall): Value {
  const { budget } = call;
  const options = {
    width: call.integerAt(0, 79),
    breaksLongWords: call.flagAt(1, true),
    breaksAtHyphens: call.flagAt(3, true),
  };
  if (options.width < 1) call.refuse(0, '1 or more');
  const lines = splitLines(textInput(call), budget).flatMap((line) => {
    const wrapped = wrap(line, options, budget);
    return wrapped.length > 0 ? wrapped : [''];
  });
  return join(lines, call.textAt(2, '\n'), budget);
}

function title({ text, budget }: FilterCall): Value {
  return budget.replace(text, TITLE_WORD, (word) => {
    const [first = ''] = word;
    return first.toUpperCase() + word.slice(first.length).toLowerCase();
  });
}

export const TEXT_FILTERS: FilterTable = {
  capitalize: filter([], ({ text }) => capitalize(text)),
  center: filter(['width'], center),
  format: { parameters: [], isVariadic: true, apply: format },
  indent: filter(['width', 'first', 'blank'], indent),
  lower: filter([], ({ text }) => text.toLowerCase()),
  replace: filter(
    ['old', 'new', 'count'],
    (call) =>
      replace(call.text, call.textArgument(0), call.textArgument(1), call.integerAt(2, -1), call.budget),
    2,
  ),
  split: filter(['separator', 'maxsplit'], (call) => {
    const separator = call.argument() === null ? undefined : call.textAt(0);
    if (separator === '') return SHARED_FILTERS.split.apply(call);
    return split(call.text, separator, call.integerAt(1, -1), call.budget);
  }),
  string: filter([], ({ text }) => text),
  title: filter([], title),
  trim: stripper('both'),
  truncate: filter(['length', 'killwords', 'end', 'leeway'], truncate),
  upper: filter([], ({ text }) => text.toUpperCase()),
  wordcount: filter([], ({ text, budget }) => BigInt(budget.split(text, /[\p{L}\p{N}_]+/u).length - 1)),
  wordwrap: filter(['width', 'break_long_words', 'wrapstring', 'break_on_hyphens'], wordwrap),
};
