// What the filters for lists share.
import type { FilterCall } from '../../filters/filter';
import { Missing, valueOf, type Operand } from '../../runtime/operand';
import { printValue, type Value } from '../../values/value';
import { explainAbsence, fieldOf, itemsOf } from '../fields';

export function inputItems(call: FilterCall): readonly Operand[] {
  return itemsOf(call.operand, call.label, call.budget);
}

export function inputValues(call: FilterCall): Value[] {
  return inputItems(call).map(valueOf);
}

/** Reads a dotted path, such as `owner.team` or `tags.0`, from an item. Without a path, it gives the item. */
export function attributeReader(
  call: FilterCall,
  attribute: Value,
  fallback: Operand = null,
): (item: Operand, index: number) => Operand {
  if (attribute === null) return (item) => item;
  const { budget, label } = call;
  const { offset } = call.rendering;
  const parts = typeof attribute === 'string' ? budget.split(attribute, '.') : [attribute];
  const keys = parts.map((part) =>
    typeof part === 'string' && /^(?:0|[1-9]\d{0,14})$/.test(part) ? BigInt(part) : part,
  );
  const path = `the attribute '${printValue(attribute, 2)}' of an item in ${label}`;
  return (item, index) => {
    budget.spend(keys.length);
    let owner = item;
    for (const [depth, key] of keys.entries()) {
      const found = owner instanceof Missing ? owner : fieldOf(owner, key, budget);
      if (found === undefined || found instanceof Missing) {
        if (fallback !== null) return fallback;
        const last = owner;
        const ownerPath = (): string =>
          [`item ${index}`, ...keys.slice(0, depth).map((each) => printValue(each, 2))].join('.');
        return found ?? new Missing(path, offset, () => explainAbsence(last, key, ownerPath()));
      }
      owner = found;
    }
    return owner;
  };
}

/** What a filter gives when it is to pick an item and there is none. */
export function noItem(call: FilterCall): Missing {
  return new Missing(
    `the result of ${call.label}`,
    call.rendering.offset,
    () => 'its input is empty; add |default(…)',
  );
}
