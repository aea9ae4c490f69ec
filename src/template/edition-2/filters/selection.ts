// The filters that apply a test or another filter to each item.
import { quoted } from '../../errors';
import { applyFilter } from '../../runtime/evaluate';
import type { Filter, FilterCall, FilterTable } from '../../filters/filter';
import { isTrue, Transient, type Operand } from '../../runtime/operand';
import { advising, filterAdvice, testAdvice } from '../advice';
import { TESTS } from '../tests';
import { listOf } from '../transients';
import { attributeReader, inputItems } from './items';

/** As in Jinja, null and whatever else is false has no items here. */
function itemsIfAny(call: FilterCall): readonly Operand[] {
  return call.operand instanceof Transient || isTrue(call.operand) ? inputItems(call) : [];
}

function selection(keeps: boolean, byAttribute: boolean): Filter {
  const place = byAttribute ? 1 : 0;
  const apply = (call: FilterCall): Operand => {
    const read = attributeReader(call, byAttribute ? call.argument() : null);
    let passes = isTrue;
    if (call.given(place) !== undefined) {
      const [name, { rest, rendering }] = [call.textAt(place), call];
      const test = TESTS.get(name) ?? call.fail(`has no test ${quoted(name)}${advising(testAdvice(name))}`);
      const label = `is ${name}`;
      passes = (value) => isTrue(applyFilter(label, test, value, rest, rendering));
    }
    return listOf(itemsIfAny(call).filter((item, index) => passes(read(item, index)) === keeps));
  };
  return {
    parameters: byAttribute ? ['attribute', 'test'] : ['test'],
    required: place,
    isVariadic: true,
    apply,
  };
}

export function mapFilter(lookUp: (name: string) => Filter | undefined): Filter {
  const apply = (call: FilterCall): Operand => {
    const { rest, rendering, budget } = call;
    if (call.given(0) !== undefined) {
      const name = call.textAt(0);
      const filter =
        lookUp(name) ?? call.fail(`has no filter ${quoted(name)}${advising(filterAdvice(name))}`);
      const label = `|${name}`;
      // `|map('map', 'map', …)` nests without passing through the evaluator.
      budget.enter();
      const results = itemsIfAny(call).map((item) => applyFilter(label, filter, item, rest, rendering));
      budget.leave();
      return listOf(results, budget);
    }
    const [attribute, fallback] = [rest.named?.get('attribute'), rest.named?.get('default')];
    if (attribute === undefined || rest.named?.size !== (fallback === undefined ? 1 : 2)) {
      call.fail(
        "takes a filter's name, as in |map('upper'), or an attribute, as in |map(attribute='id', default=0)",
      );
    }
    if (attribute instanceof Transient) throw attribute.refusal();
    const results = itemsIfAny(call).map(attributeReader(call, attribute, fallback));
    return listOf(results, fallback === undefined ? undefined : budget);
  };
  return { parameters: ['filter'], isVariadic: true, apply };
}

export const SELECTION_FILTERS: FilterTable = {
  reject: selection(false, false),
  rejectattr: selection(false, true),
  select: selection(true, false),
  selectattr: selection(true, true),
};
