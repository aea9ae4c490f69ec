import {
  codePointLength,
  lowerCase,
  sliceCodePoints,
  titleCharacter,
  upperCase,
  upperCharacter,
  words,
} from '../../values/text';
import { lengthOf, type Value } from '../../values/value';
import { filter, type FilterCall, type FilterTable } from '../../filters/filter';

/** A word begins after white space, or after ASCII that is not a letter, a digit or `_`. */
const WORD_START = /(?<=^|[\0-/:-@[-^`{-\x7f\p{White_Space}])\p{Changes_When_Uppercased}/gu;
const KEYPAD = '22233344455566677778889999';

function spaces(count: number, call: FilterCall): string {
  call.budget.allow(count);
  return ' '.repeat(Math.max(0, count));
}

function capfirst(call: FilterCall): Value {
  if (lengthOf(call.input) === 0) return '';
  const { text } = call;
  const [first = ''] = text;
  return upperCharacter(first) + text.slice(first.length);
}

// center and ljust measure the value and not its text, so a number counts as empty.
function center(call: FilterCall): Value {
  const room = call.integerArgument() - lengthOf(call.input);
  if (room <= 0) return call.input;
  return spaces(Math.ceil(room / 2), call) + call.text + spaces(Math.floor(room / 2), call);
}

function rjust(call: FilterCall): Value {
  const { text } = call;
  const width = call.integerArgument();
  const padding = spaces(Math.abs(width) - codePointLength(text), call);
  return width < 0 ? text + padding : padding + text;
}

function truncatechars(call: FilterCall): Value {
  const { text } = call;
  const length = call.integerArgument();
  if (length < 0) call.fail('needs a length of 0 or more');
  if (length >= codePointLength(text)) return text;
  return length < 3 ? sliceCodePoints(text, 0, length) : `${sliceCodePoints(text, 0, length - 3)}...`;
}

function truncatewords(call: FilterCall): Value {
  const count = call.integerArgument();
  if (count <= 0) return '';
  const all = words(call.text, call.budget);
  return all.slice(0, count).join(' ') + (count < all.length ? ' ...' : '');
}

function wordwrap(call: FilterCall): Value {
  const perLine = call.integerArgument();
  if (perLine <= 0) return call.input;
  return words(call.text, call.budget)
    .map((word, index) => (index === 0 ? word : (index % perLine === 0 ? '\n' : ' ') + word))
    .join('');
}

export const TEXT_FILTERS: FilterTable = {
  capfirst: filter([], capfirst),
  center: filter(['width'], center),
  cut: filter(['text'], (call) => {
    const unwanted = call.textArgument();
    return unwanted === '' ? call.text : call.budget.split(call.text, unwanted).join('');
  }),
  linenumbers: filter([], ({ text, budget }) =>
    budget
      .split(text, '\n')
      .map((line, index) => `${index + 1}. ${line}`)
      .join('\n'),
  ),
  ljust: filter(['width'], (call) => call.text + spaces(call.integerArgument() - lengthOf(call.input), call)),
  lower: filter([], ({ text }) => lowerCase(text)),
  phone2numeric: filter([], ({ text, budget }) =>
    budget.replace(text, /[a-zA-Z]/g, (letter) => KEYPAD.charAt(parseInt(letter, 36) - 10)),
  ),
  removedupwhitespaces: filter([], ({ text, budget }) =>
    budget.replace(text, /[\t\n\f\r ]{2,}|[\t\n\f\r]/g, () => ' ').replace(/ $/, ''),
  ),
  rjust: filter(['width'], rjust),
  safecopypaste: filter([], ({ text, budget }) => budget.split(text, '\u00a0').join(' ')),
  title: filter([], ({ input, budget }) =>
    typeof input === 'string' ? budget.replace(lowerCase(input), WORD_START, titleCharacter) : '',
  ),
  truncatechars: filter(['length'], truncatechars),
  truncatewords: filter(['count'], truncatewords),
  upper: filter([], ({ text, budget }) => upperCase(text, budget)),
  wordcount: filter([], ({ text, budget }) => BigInt(words(text, budget).length)),
  wordwrap: filter(['words'], wordwrap),
};
