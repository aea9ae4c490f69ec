// What may follow `is`. A test is a filter that gives a boolean, and that may be given a missing value.
import { TEMPLATE_NAMES } from '../names';
import { filter, type Filter, type FilterCall } from '../filters/filter';
import { Missing, Transient } from '../runtime/operand';
import type { Comparison } from '../syntax/expression';
import { isList, isMap, kindOf, type Value } from '../values/value';
import { numeric } from './numbers';
import { arithmetic, equals, RELATIONS } from './operators';
import { Macro } from './transients';

const modulo = arithmetic('%');

const ofKind = (test: (value: Value) => boolean): Filter =>
  filter([], ({ operand }) => !(operand instanceof Transient) && test(operand));
const relation = (compare: Comparison): Filter =>
  filter(['other'], (call) => compare(call.operand, call.given(0) ?? null, call.budget), 1);
const leaves = (rest: bigint, { input, budget }: FilterCall, divisor: Value): boolean =>
  equals(modulo(input, divisor, budget), rest, budget);
const isCased = (wanted: RegExp, unwanted: RegExp): Filter =>
  filter([], ({ text }) => wanted.test(text) && !unwanted.test(text));
const isNameOf = (names: readonly string[]): Filter =>
  ofKind((value) => typeof value === 'string' && names.includes(value));

const isCollection = ofKind((value) => typeof value === 'string' || isList(value) || isMap(value));

/** Values have no identity, so this asks for the same kind and value. */
const isSame: Comparison = (a, b, budget) =>
  a instanceof Transient || b instanceof Transient
    ? a === b
    : kindOf(a) === kindOf(b) && typeof numeric(a) === typeof numeric(b) && equals(a, b, budget);

const RELATION_NAMES: [keyof typeof RELATIONS, ...string[]][] = [
  ['==', 'eq', 'equalto'],
  ['!=', 'ne'],
  ['<', 'lt', 'lessthan'],
  ['<=', 'le'],
  ['>', 'gt', 'greaterthan'],
  ['>=', 'ge'],
  ['in'],
];

export const TESTS: ReadonlyMap<string, Filter> = new Map([
  ...RELATION_NAMES.flatMap((names) => names.map((name) => [name, relation(RELATIONS[names[0]])] as const)),
  ...Object.entries({
    boolean: ofKind((value) => typeof value === 'boolean'),
    callable: filter([], ({ operand }) => operand instanceof Macro),
    defined: filter([], ({ operand }) => !(operand instanceof Missing)),
    divisibleby: filter(['num'], (call) => leaves(0n, call, call.argument()), 1),
    // Only the filters just before it can have escaped a value, and the parser sees those.
    escaped: filter([], () => false),
    even: filter([], (call) => leaves(0n, call, 2n)),
    false: ofKind((value) => value === false),
    filter: isNameOf(TEMPLATE_NAMES[2].filters),
    float: ofKind((value) => typeof numeric(value) === 'number'),
    integer: ofKind((value) => typeof value !== 'boolean' && typeof numeric(value) === 'bigint'),
    iterable: isCollection,
    lower: isCased(/\p{Lowercase}/u, /[\p{Uppercase}\p{Lt}]/u),
    mapping: ofKind(isMap),
    none: ofKind((value) => value === null),
    number: ofKind((value) => numeric(value) !== undefined),
    odd: filter([], (call) => leaves(1n, call, 2n)),
    sameas: relation(isSame),
    sequence: isCollection,
    string: ofKind((value) => typeof value === 'string'),
    test: isNameOf(TEMPLATE_NAMES[2].tests),
    true: ofKind((value) => value === true),
    undefined: filter([], ({ operand }) => operand instanceof Missing),
    upper: isCased(/\p{Uppercase}/u, /[\p{Lowercase}\p{Lt}]/u),
  }),
]);
