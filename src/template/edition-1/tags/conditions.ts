import { evaluate, holds } from '../../runtime/evaluate';
import { capture, type Statement } from '../../runtime/statement';
import { areEqual } from '../../values/compare';
import type { Value } from '../../values/value';
import { TagState, type TagSource } from '../../syntax/tag';
import type { PongoParser, PongoTag } from '../parser';

export const ifTag: PongoTag = ({ args, block }) => {
  const conditions = [args.condition()];
  const bodies: Statement[] = [];
  while (true) {
    const part = block(['elif', 'else', 'endif'], { closerWithArguments: 'elif' });
    bodies.push(part.body);
    if (part.closer === 'endif') break;
    if (part.closer === 'elif') conditions.push(part.args.condition());
    part.args.finish();
  }
  return (scope, output) => {
    const index = conditions.findIndex((condition) => holds(condition, scope));
    bodies[index === -1 ? conditions.length : index]?.(scope, output);
  };
};

function branches(
  { block }: TagSource<PongoParser>,
  end: string,
  captures = false,
): [Statement, Statement | undefined] {
  const { body, closer } = block(['else', end], { captures });
  return [body, closer === 'else' ? block([end]).body : undefined];
}

export function equalityTag(end: string, wanted: boolean): PongoTag {
  return (source) => {
    const [left, right] = [source.args.expression(), source.args.expression()];
    const [then, otherwise] = branches(source, end);
    return (scope, output) => {
      const isEqual = areEqual(evaluate(left, scope), evaluate(right, scope), scope.rendering.budget);
      (isEqual === wanted ? then : otherwise)?.(scope, output);
    };
  };
}

export const ifchangedTag: PongoTag = (source) => {
  const watched = source.args.expressionsUntil();
  const watchesContent = watched.length === 0;
  const [then, otherwise] = branches(source, 'endifchanged', watchesContent);
  const previous = new TagState<Value>();
  return (scope, output) => {
    const { rendering } = scope;
    const current = watchesContent ? capture(then, scope) : watched.map((value) => evaluate(value, scope));
    const isSame = areEqual(previous.get(rendering) ?? null, current, rendering.budget);
    previous.set(rendering, current);
    if (isSame) otherwise?.(scope, output);
    else if (typeof current === 'string') output.write(current);
    else then(scope, output);
  };
};
