// What names and fields mean in edition 1, where whatever is missing is null.
import { Fault } from '../errors';
import { evaluate, evaluateArguments } from '../runtime/evaluate';
import { callFunction, FUNCTIONS } from '../runtime/functions';
import { valueOf, type Operand } from '../runtime/operand';
import type { Scope } from '../runtime/scope';
import type { Member, Node } from '../syntax/expression';
import { TimeValue } from '../values/time';
import { formatTime } from '../values/time-layout';
import { kindOf } from '../values/value';
import { readMember } from './members';
import { callTimeMethod, NAME_LAYOUTS } from './time-methods';

export function readName({ name, args, offset }: Node<'name'>, scope: Scope): Operand {
  const { rendering } = scope;
  const binding = scope.find(name);
  if (binding?.kind === 'macro') return binding.call(evaluateArguments(args, offset, scope).positional);
  const value = binding ? binding.value : rendering.variables.get(name);
  if (!args && value !== undefined) return value;
  const builtIn = binding ? undefined : FUNCTIONS.get(name);
  if (builtIn) return callFunction(name, builtIn, evaluateArguments(args, offset, scope), rendering);
  if (value === undefined || value === null) return null;
  throw new Fault(`'${name}' is ${kindOf(valueOf(value))}, not a function`, offset);
}

export function readField(owner: Operand, { key = '', args, offset }: Member, scope: Scope): Operand {
  if (owner === null) return null;
  const { rendering } = scope;
  const name = typeof key === 'string' ? key : evaluate(key, scope);
  if (owner instanceof TimeValue && typeof name === 'string' && !/^\d/.test(name)) {
    return callTimeMethod(owner, name, evaluateArguments(args, offset, scope), rendering);
  }
  rendering.offset = offset;
  const value = readMember(valueOf(owner), name, rendering.budget);
  if (args && value !== undefined) throw new Fault(`this field is ${kindOf(value)}, not a function`);
  return value ?? null;
}

/** Adds a member to a path. `.Weekday.String` becomes one, since on a time it gives the day's name. */
export function addMember(members: Member[], member: Member): void {
  const previous = members.at(-1);
  const layout = member.key === 'String' && previous?.read === readField && NAME_LAYOUTS.get(previous.key);
  if (!layout) {
    members.push(member);
    return;
  }
  members[members.length - 1] = {
    ...previous,
    read: (owner, _, scope) =>
      owner instanceof TimeValue
        ? formatTime(owner, layout, scope.rendering.budget)
        : readField(readField(owner, previous, scope), member, scope),
  };
}
