import { Fault } from '../errors';
import { bindArguments, type Passed } from '../runtime/arguments';
import { applyFilters, holds, probe } from '../runtime/evaluate';
import { Missing, valueOf, type Operand } from '../runtime/operand';
import type { Scope } from '../runtime/scope';
import { capture, type Statement } from '../runtime/statement';
import type { Expression } from '../syntax/expression';
import type { Findings } from '../syntax/findings';
import { admit } from '../values/size';
import { describeValue, textOf } from '../values/value';
import { itemsOf } from './fields';
import { Loop } from './loop';
import type { JinjaParser, JinjaTag } from './parser';
import { Macro, Namespace } from './transients';

/** Gives a value its name, or its items theirs. */
type Target = (value: Operand, scope: Scope) => void;

function singleTarget(args: JinjaParser, findings: Findings): Target {
  const { offset } = args.peek();
  if (args.accept('(')) {
    const inner = findings.nested(offset, () => target(args, findings));
    args.expect(')');
    return inner;
  }
  if (!args.sees('.', 1)) {
    const name = args.declare();
    return (value, scope) => scope.set(name, value);
  }
  const owner = args.name();
  args.next();
  const field = args.name("a field's name");
  return (value, scope) => {
    const binding = scope.find(owner);
    if (binding?.kind !== 'value' || !(binding.value instanceof Namespace)) {
      throw new Fault(
        `only a namespace's fields can be set; begin with {% set ${owner} = namespace() %}`,
        offset,
      );
    }
    binding.value.fields.set(field, value);
  };
}

function target(args: JinjaParser, findings: Findings): Target {
  const { offset } = args.peek();
  const first = singleTarget(args, findings);
  if (!args.sees(',')) return first;
  const targets = [first];
  while (args.accept(',') && !['in', '=', ')'].some((end) => args.sees(end)))
    targets.push(singleTarget(args, findings));
  return (value, scope) => {
    scope.rendering.offset = offset;
    const items = itemsOf(value, 'a list of names', scope.rendering.budget);
    if (items.length !== targets.length) {
      const advice = typeof value === 'string' ? "; for a map's keys and values, loop over map.items()" : '';
      throw new Fault(`${targets.length} names cannot take ${describeValue(valueOf(value))}${advice}`);
    }
    targets.forEach((assign, index) => assign(items[index] ?? null, scope));
  };
}

const ifTag: JinjaTag = ({ args, block }) => {
  const branches: [condition: Expression | undefined, body: Statement][] = [];
  let condition: Expression | undefined = args.whole();
  while (true) {
    const part = block(condition ? ['elif', 'else', 'endif'] : ['endif'], { closerWithArguments: 'elif' });
    branches.push([condition, part.body]);
    if (part.closer === 'endif') break;
    condition = part.closer === 'elif' ? part.args.whole() : undefined;
    part.args.finish();
  }
  return (scope, output) => branches.find(([test]) => !test || holds(test, scope))?.[1](scope, output);
};

const forTag: JinjaTag = ({ args, block, findings }) => {
  findings.locals.add('loop');
  const assign = target(args, findings);
  args.expect('in');
  const subject = args.iterable();
  const condition = args.accept('if') && args.expression();
  const { body, closer } = block(['else', 'endfor']);
  const whenEmpty = closer === 'else' ? block(['endfor']).body : undefined;

  return (outer, output) => {
    const { rendering } = outer;
    // What a pass sets ends with that pass.
    const enter = (item: Operand): Scope => {
      rendering.budget.spend(2);
      const scope = outer.child();
      assign(item, scope);
      return scope;
    };
    const collection = probe(subject, outer);
    rendering.offset = subject.offset;
    const items = itemsOf(collection, '{% for %}', rendering.budget);
    const loop = new Loop(items, (item) => !condition || holds(condition, enter(item)), rendering.budget);
    let item = loop.advance();
    if (item === undefined) whenEmpty?.(outer.child(), output);
    for (; item !== undefined; item = loop.advance()) {
      const scope = enter(item);
      scope.set('loop', loop);
      body(scope, output);
    }
  };
};

const setTag: JinjaTag = ({ args, block, findings }) => {
  const assign = target(args, findings);
  if (args.accept('=')) {
    const value = args.whole();
    return (scope) => assign(probe(value, scope), scope);
  }
  if (!args.isAtEnd && !args.sees('|')) args.expect('=');
  const filters = args.filters();
  const { body } = block(['endset'], { captures: true });
  return (scope) => assign(applyFilters(capture(body, scope.child()), filters, scope), scope);
};

const withTag: JinjaTag = ({ args, block, findings }) => {
  const pairs: [Target, Expression][] = [];
  while (!args.isAtEnd) {
    if (pairs.length > 0) args.expect(',');
    const assign = target(args, findings);
    args.expect('=');
    pairs.push([assign, args.expression()]);
  }
  const { body } = block(['endwith']);
  return (outer, output) => {
    const scope = outer.child();
    for (const [assign, value] of pairs) assign(probe(value, outer), scope);
    body(scope, output);
  };
};

const filterTag: JinjaTag = ({ args, block }) => {
  const filters = args.filters(true);
  const { body } = block(['endfilter'], { captures: true });
  return (scope, output) => {
    const result = applyFilters(capture(body, scope.child()), filters, scope);
    output.write(textOf(valueOf(result), scope.rendering.budget, 2));
  };
};

const macroTag: JinjaTag = ({ args, block, findings }) => {
  const name = args.declare();
  findings.macros.add(name);
  args.expect('(');
  const parameters = args.commaSeparated(')', () => ({
    offset: args.peek().offset,
    name: args.declare(),
    fallback: args.accept('=') && args.expression(),
  }));
  const start = args.peek().offset;
  const { body } = block(['endmacro'], { captures: true });
  // Only a macro that reads these takes arguments beyond its parameters.
  const [takesMore, takesOthers] = ['varargs', 'kwargs'].map((extra) => findings.isReadAfter(extra, start));
  if (takesMore) findings.locals.add('varargs');
  if (takesOthers) findings.locals.add('kwargs');
  const signature = {
    parameters: parameters.map((each) => each.name),
    isVariadic: takesMore === true || takesOthers,
  };

  const call = (home: Scope, passed: Passed): string => {
    const { budget } = home.rendering;
    budget.spend(2 + parameters.length * (1 + (passed.named?.size ?? 0) / 16));
    const { positional, named = new Map<string, Operand>() } = bindArguments(name, signature, passed);
    const more = positional.slice(parameters.length).map((value) => valueOf(value ?? null));
    if ((more.length > 0 && !takesMore) || (named.size > 0 && !takesOthers))
      throw new Fault(`these arguments do not fit ${name}(${signature.parameters.join(', ')})`);
    const scope = home.child();
    if (takesMore) scope.set('varargs', admit(more, budget));
    if (takesOthers)
      scope.set(
        'kwargs',
        admit(new Map([...named].map(([key, value]) => [key, valueOf(value ?? null)])), budget),
      );
    parameters.forEach(({ name: parameter, fallback, offset }, index) => {
      const given = positional[index];
      if (given !== undefined) scope.set(parameter, given);
      else if (fallback) scope.set(parameter, probe(fallback, scope));
      else scope.set(parameter, new Missing(parameter, offset, () => `${name}() was called without it`));
    });
    return capture(body, scope);
  };
  return (home) => home.set(name, new Macro(name, (passed) => call(home, passed)));
};

export const TAGS: ReadonlyMap<string, JinjaTag> = new Map(
  Object.entries({ filter: filterTag, for: forTag, if: ifTag, macro: macroTag, set: setTag, with: withTag }),
);

export const FOREIGN_TAGS: ReadonlyMap<string, string> = new Map(
  Object.entries({
    autoescape: 'escape each value with |escape',
    break: 'give the loop a filter, as in {% for x in list if x %}',
    call: 'pass the text to the macro as an argument',
    comment: 'write {# … #}',
    continue: 'give the loop a filter, as in {% for x in list if x %}',
    cycle: 'write {{ loop.cycle(a, b) }}',
    do: 'values never change, so write {% set ns.list = ns.list + [item] %}',
    empty: 'write {% else %}',
    firstof: 'write {{ a or b }}',
    ifchanged: 'write {% if loop.changed(value) %}',
    ifequal: 'write {% if a == b %}',
    ifnotequal: 'write {% if a != b %}',
    now: "write {{ now()|strftime('%Y-%m-%d') }}",
    verbatim: 'write {% raw %} and {% endraw %}',
  }).map(([name, advice]) => [name, `there is no tag '${name}'; ${advice}`]),
);
