// Tags that change what their block writes.
import { replaceMatches } from '../../filters/regular-expression';
import { applyFilters } from '../../runtime/evaluate';
import { valueOf } from '../../runtime/operand';
import { capture } from '../../runtime/statement';
import type { FilterUse } from '../../syntax/expression';
import { textOf } from '../../values/value';
import type { PongoTag } from '../parser';

const SPACE_BETWEEN_TAGS = String.raw`(<.*?>)[\t\n\v\f\r ]+(<.*?>)`;

export const autoescapeTag: PongoTag = ({ args, block }) => {
  const isOn = args.expect('on', 'off') === 'on';
  const { body } = block(['endautoescape'], { captures: isOn, closerWithArguments: 'endautoescape' });
  return (scope, output) => {
    const before = scope.escapesHtml;
    scope.escapesHtml = isOn;
    body(scope, output);
    scope.escapesHtml = before;
  };
};

export const filterTag: PongoTag = ({ args, block }) => {
  const filters: FilterUse[] = [];
  while (!args.isAtEnd) {
    filters.push(args.filter());
    if (!args.accept('|')) break;
  }
  const { body } = block(['endfilter'], { captures: true, closerWithArguments: 'endfilter' });
  return (scope, output) => {
    output.write(textOf(valueOf(applyFilters(capture(body, scope), filters, scope)), scope.rendering.budget));
  };
};

export const spacelessTag: PongoTag = ({ block }) => {
  const { body } = block(['endspaceless'], { captures: true, closerWithArguments: 'endspaceless' });
  return (scope, output) => {
    let text = capture(body, scope);
    // A match uses up the tag that would begin the next one, so one pass is not enough.
    for (let before = ''; text !== before;) {
      before = text;
      text = replaceMatches(text, SPACE_BETWEEN_TAGS, scope.rendering.budget, (group) => group(1) + group(2));
    }
    output.write(text);
  };
};
