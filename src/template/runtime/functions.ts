// The functions of both editions.
import { Fault, quoted } from '../errors';
import { readJson } from '../values/json-text';
import { textOf, type Value } from '../values/value';
import { Arguments, type Passed, type Signature } from './arguments';
import type { Operand } from './operand';
import { randomBelow, type Rendering } from './rendering';

export interface TemplateFunction extends Signature {
  readonly call: (args: Arguments) => Operand;
}

const LETTERS = 'abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ';

export function templateFunction(
  parameters: readonly string[],
  call: TemplateFunction['call'],
  required = parameters.length,
): TemplateFunction {
  return { parameters, required, call };
}

export function callFunction(
  name: string,
  called: TemplateFunction,
  passed: Passed,
  rendering: Rendering,
): Operand {
  const result = called.call(new Arguments(`${name}()`, called, passed, rendering));
  if (typeof result === 'string') rendering.budget.allow(result.length);
  return result;
}

function randomInt(args: Arguments): Value {
  const limit = args.integerAt(0);
  if (limit <= 0) args.fail('needs a limit above 0');
  return BigInt(randomBelow(limit, args.rendering));
}

function randomAlpha(args: Arguments): Value {
  const length = args.integerAt(0);
  if (length < 0) args.fail('needs a length of 0 or more');
  args.budget.spend(length);
  return Array.from({ length }, () => LETTERS[randomBelow(LETTERS.length, args.rendering)]).join('');
}

/** Reads either alphabet, with or without padding. */
export function base64Bytes(encoded: string, args: Arguments): Buffer {
  const text = args.budget.replace(encoded, /[\r\n]+/g, () => '');
  const digits = text.length % 4 === 0 ? text.replace(/==?$/, '') : text;
  // Node would skip what it does not understand.
  if (/[^\w+/-]/.test(digits) || digits.length % 4 === 1)
    args.fail(`got ${quoted(text)}, which is not base64`);
  return Buffer.from(digits, 'base64');
}

function datastore(args: Arguments): Operand {
  const key = args.textAt(0);
  const item = args.rendering.environment.datastore(key);
  const found = item === undefined ? args.given(1) : item;
  if (found === undefined) throw new Fault(`the datastore has no item ${quoted(key)}`);
  return found;
}

function template(args: Arguments): Value {
  const { rendering } = args;
  return rendering.renderText(textOf(args.argument(0), args.budget, rendering.edition), args.mapAt(1));
}

export const FUNCTIONS: ReadonlyMap<string, TemplateFunction> = new Map(
  Object.entries({
    randomInt: templateFunction(['limit'], randomInt),
    randomAlpha: templateFunction(['length'], randomAlpha),
    base64Encode: templateFunction(['input'], (args) => Buffer.from(args.textAt(0)).toString('base64url')),
    base64Decode: templateFunction(['input'], (args) => base64Bytes(args.textAt(0), args).toString()),
    datastore: templateFunction(['key', 'default'], datastore, 1),
    template: templateFunction(['source', 'variables'], template),
    unmarshalJson: templateFunction(['input'], (args) => readJson(args.textAt(0), args.label, args.budget)),
  }),
);
