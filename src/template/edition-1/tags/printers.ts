// Tags that have no block, and write one thing.
import { escapeHtml } from '../filters/html';
import { operand } from '../../runtime/evaluate';
import { randomBelow } from '../../runtime/rendering';
import { toFraction } from '../../values/numbers';
import { TimeValue, timeValue } from '../../values/time';
import { formatTime } from '../../values/time-layout';
import { isTruthy, textOf } from '../../values/value';
import { hasSafeFilter } from '../markup';
import type { PongoTag } from '../parser';
import { checkLayout } from '../pitfalls';

const DELIMITERS = {
  openblock: '{%',
  closeblock: '%}',
  openvariable: '{{',
  closevariable: '}}',
  openbrace: '{',
  closebrace: '}',
  opencomment: '{#',
  closecomment: '#}',
};
/** The moment that `{% now "…" fake %}` shows in pongo2. */
const FAKE_NOW = '2014-02-05T18:31:45Z';
const FILLER =
  'Lorem ipsum dolor sit amet, consectetur adipisici elit, sed eiusmod tempor incidunt ut labore et dolore magna ' +
  'aliqua. Ut enim ad minim veniam, quis nostrud exercitation ullamco laboris nisi ut aliquid ex ea commodi ' +
  'consequat. Quis aute iure reprehenderit in voluptate velit esse cillum dolore eu fugiat nulla pariatur. ' +
  'Excepteur sint obcaecat cupiditat non proident, sunt in culpa qui officia deserunt mollit anim id est laborum.';

export const firstofTag: PongoTag = ({ args }) => {
  const candidates = args.expressionsUntil();
  return (scope, output) => {
    const { budget } = scope.rendering;
    for (const candidate of candidates) {
      const value = operand(candidate, scope);
      if (!isTruthy(value)) continue;
      const text = textOf(value, budget);
      output.write(scope.escapesHtml && !hasSafeFilter(candidate) ? escapeHtml(text, budget) : text);
      return;
    }
  };
};

export const loremTag: PongoTag = ({ args }) => {
  const count = args.peek().kind === 'number' ? Number(args.next().text) : 1;
  const unit = args.isAtEnd ? 'b' : args.expect('w', 'p', 'b');
  const isRandom = args.accept('random');
  const pieces = unit === 'w' ? FILLER.split(' ') : [unit === 'p' ? `<p>${FILLER}</p>` : FILLER];
  return ({ rendering }, output) => {
    rendering.budget.spend(count);
    for (let turn = 0; turn < count; turn++) {
      if (turn > 0) output.write(unit === 'w' ? ' ' : '\n');
      output.write(pieces[isRandom ? randomBelow(pieces.length, rendering) : turn % pieces.length] ?? '');
    }
  };
};

export const nowTag: PongoTag = ({ args }) => {
  if (args.peek().kind !== 'string') args.unexpected("a layout in quotes, such as '2006-01-02'");
  const { text: layout, offset } = args.next();
  args.check({ kind: 'literal', offset, value: layout }, checkLayout);
  const fake = args.accept('fake') && timeValue(FAKE_NOW);
  return ({ rendering }, output) => {
    output.write(
      formatTime(fake ?? TimeValue.fromEpochMs(rendering.environment.now()), layout, rendering.budget),
    );
  };
};

export const templatetagTag: PongoTag = ({ args }) => {
  const text = DELIMITERS[args.expect(...(Object.keys(DELIMITERS) as (keyof typeof DELIMITERS)[]))];
  return (_, output) => output.write(text);
};

export const widthratioTag: PongoTag = ({ args }) => {
  const terms = [args.expression(), args.expression(), args.expression()];
  const name = args.accept('as') && args.declare();
  return (scope, output) => {
    const [value = 0, maximum = 0, width = 0] = terms.map((term) => toFraction(operand(term, scope)));
    const ratio = Math.round((value * width) / maximum);
    const result = Number.isFinite(ratio) ? BigInt(ratio) : 0n;
    if (name) scope.set(name, result);
    else output.write(String(result));
  };
};
