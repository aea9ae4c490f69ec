import { Fault } from '../../errors';
import type { Operand } from '../../runtime/operand';
import { capture } from '../../runtime/statement';
import type { Expression } from '../../syntax/expression';
import { evaluateBinding } from '../markup';
import type { PongoTag } from '../parser';

export const setTag: PongoTag = ({ args }) => {
  const name = args.declare();
  args.expect('=');
  const value = args.expression();
  return (scope) => scope.bind(name, evaluateBinding(value, scope));
};

export const withTag: PongoTag = ({ args, block }) => {
  const pairs = new Map<string, Expression>();
  const namesComeFirst = args.sees('=', 1);
  do {
    if (namesComeFirst) {
      const name = args.declare();
      args.expect('=');
      pairs.set(name, args.expression());
    } else {
      const value = args.expression();
      args.expect('as');
      pairs.set(args.declare(), value);
    }
  } while (!args.isAtEnd);
  const { body } = block(['endwith']);
  return (outer, output) => {
    const scope = outer.child();
    for (const [name, value] of pairs) scope.bind(name, evaluateBinding(value, outer));
    body(scope, output);
  };
};

export const macroTag: PongoTag = ({ args, block, findings }) => {
  const name = args.declare();
  findings.macros.add(name);
  args.expect('(');
  const parameters = args.commaSeparated(')', () => ({
    name: args.declare(),
    fallback: args.accept('=') && args.expression(),
  }));
  args.accept('export');
  const { body } = block(['endmacro'], { captures: true });

  return (home) => {
    const call = (values: readonly Operand[]): string => {
      if (values.length > parameters.length) {
        throw new Fault(`the macro '${name}' got ${values.length} arguments, but takes ${parameters.length}`);
      }
      home.rendering.budget.spend(2 + parameters.length);
      const scope = home.child();
      parameters.forEach(({ name: parameter, fallback }, index) => {
        if (index >= values.length && fallback) scope.bind(parameter, evaluateBinding(fallback, home));
        else scope.set(parameter, values[index] ?? null);
      });
      return capture(body, scope);
    };
    home.bind(name, { kind: 'macro', call });
  };
};
