import { Fault } from '../errors';
import { toInteger, wholeOf } from '../values/numbers';
import { TimeValue } from '../values/time';
import { isMap, isNumber, kindOf, textOf, type MapValue, type Value } from '../values/value';
import type { Rendering } from './rendering';

/** The arguments of a function or method. Unlike a filter's, they are not converted: a wrong kind is an error. */
export class Arguments {
  constructor(
    private readonly name: string,
    private readonly parameters: readonly string[],
    private readonly values: readonly Value[],
    readonly rendering: Rendering,
  ) {
    if (values.length !== parameters.length) {
      const wanted = `${parameters.length} argument${parameters.length === 1 ? '' : 's'}`;
      throw new Fault(`${name}(${parameters.join(', ')}) takes ${wanted}, but got ${values.length}`);
    }
  }

  any(index: number): Value {
    return this.values[index] ?? null;
  }

  text(index: number): string {
    const value = this.any(index);
    return typeof value === 'string' ? textOf(value, this.rendering.budget) : this.refuse(index, 'text');
  }

  integer(index: number): number {
    const value = this.any(index);
    const isInteger = isNumber(value) && wholeOf(value) !== undefined;
    return isInteger ? Number(toInteger(value)) : this.refuse(index, 'a whole number');
  }

  map(index: number): MapValue {
    const value = this.any(index);
    return isMap(value) ? value : this.refuse(index, 'a map');
  }

  time(index: number): TimeValue {
    const value = this.any(index);
    return value instanceof TimeValue ? value : this.refuse(index, 'a time');
  }

  private refuse(index: number, wanted: string): never {
    const parameter = this.parameters[index] ?? '';
    throw new Fault(`${this.name}() needs ${wanted} as its ${parameter}, but got ${kindOf(this.any(index))}`);
  }
}
