import type { Budget } from '../../budget';
import { evaluate } from '../../runtime/evaluate';
import { valueOf } from '../../runtime/operand';
import type { Scope } from '../../runtime/scope';
import { compareValues } from '../../values/compare';
import { codePoints } from '../../values/text';
import { isList, isMap, textOf, type Value } from '../../values/value';
import { TagState } from '../../syntax/tag';
import type { PongoTag } from '../parser';

/** A fresh list of the items, keys or code points to loop over. */
function turnsOf(value: Value, budget: Budget): Value[] {
  if (typeof value === 'string') return codePoints(value, budget);
  if (isMap(value)) return [...value.keys()];
  return isList(value) ? [...value] : [];
}

function loopFacts(index: number, count: number, parent: Value): Map<string, Value> {
  return new Map<string, Value>()
    .set('Counter', BigInt(index + 1))
    .set('Counter0', BigInt(index))
    .set('Revcounter', BigInt(count - index))
    .set('Revcounter0', BigInt(count - index - 1))
    .set('First', index === 0)
    .set('Last', index === count - 1)
    .set('Parentloop', parent);
}

export const forTag: PongoTag = ({ args, block, findings }) => {
  findings.locals.add('forloop');
  const keyName = args.declare();
  const valueName = args.accept(',') && args.declare();
  args.expect('in');
  const subject = args.expression();
  args.pitfalls.iterated(subject);
  const isReversed = args.accept('reversed');
  const isSorted = args.accept('sorted');
  const { body, closer } = block(['empty', 'endfor']);
  const whenEmpty = closer === 'empty' ? block(['endfor']).body : undefined;

  return (outer, output) => {
    const { budget } = outer.rendering;
    const collection = evaluate(subject, outer);
    const turns = turnsOf(collection, budget);
    budget.spend(turns.length * 3);
    if (isSorted) turns.sort((a, b) => compareValues(a, b, budget));
    if (isReversed) turns.reverse();
    const enclosing = outer.find('forloop');
    const parent = enclosing?.kind === 'value' ? valueOf(enclosing.value) : null;
    // One scope for all turns: what a turn sets, the next one sees.
    const scope = outer.child();
    turns.forEach((turn, index) => {
      scope.set('forloop', loopFacts(index, turns.length, parent));
      scope.set(keyName, turn);
      if (valueName && isMap(collection)) scope.set(valueName, collection.get(textOf(turn, budget)) ?? null);
      body(scope, output);
    });
    if (turns.length > 0 || !whenEmpty) return;
    scope.set('forloop', loopFacts(0, 1, parent).set('Counter', 0n).set('Revcounter', 0n).set('Last', false));
    whenEmpty(scope, output);
  };
};

export const cycleTag: PongoTag = ({ args }) => {
  const first = args.expression();
  const choices = [first, ...args.expressionsUntil('as')];
  const name = args.accept('as') && args.declare();
  const isSilent = args.accept('silent') !== undefined;
  const turns = new TagState<number>();

  const nextChoice = ({ rendering }: Scope): typeof first => {
    const turn = turns.get(rendering) ?? 0;
    turns.set(rendering, turn + 1);
    return choices[turn % choices.length] ?? first;
  };
  const advance = (scope: Scope): Value => evaluate(nextChoice(scope), scope);

  return (scope, output) => {
    const { budget } = scope.rendering;
    const choice = nextChoice(scope);
    const named = choice.kind === 'name' ? scope.find(choice.name) : undefined;
    if (named?.kind === 'cycle') {
      named.value = named.advance(scope);
      if (!named.isSilent) output.write(textOf(named.value, budget));
      return;
    }
    const value = evaluate(choice, scope);
    if (name) scope.bind(name, { kind: 'cycle', value, isSilent, advance });
    if (!isSilent) output.write(textOf(value, budget));
  };
};
