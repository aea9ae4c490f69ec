import { Fault, quoted } from '../errors';
import { JsonSyntaxError, MOST_COLLECTIONS, parseJson } from '../json';
import { textOf, type Value } from '../values/value';
import { randomBelow } from './rendering';
import type { Arguments } from './signature';

interface TemplateFunction {
  readonly parameters: readonly string[];
  readonly call: (args: Arguments) => Value;
}

const LETTERS = 'abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ';

function randomInt(args: Arguments): Value {
  const limit = args.integer(0);
  if (limit <= 0) throw new Fault('randomInt() needs a limit above 0');
  return BigInt(randomBelow(limit, args.rendering));
}

function randomAlpha(args: Arguments): Value {
  const length = args.integer(0);
  if (length < 0) throw new Fault('randomAlpha() needs a length of 0 or more');
  args.rendering.budget.spend(length);
  return Array.from({ length }, () => LETTERS[randomBelow(LETTERS.length, args.rendering)]).join('');
}

function base64Decode(args: Arguments): Value {
  const text = args.rendering.budget.replace(args.text(0), /[\r\n]+/g, () => '');
  const digits = text.length % 4 === 0 ? text.replace(/==?$/, '') : text;
  // Node would skip what it does not understand.
  if (/[^\w+/-]/.test(digits) || digits.length % 4 === 1) {
    throw new Fault(`base64Decode() got ${quoted(text)}, which is not base64`);
  }
  return Buffer.from(digits, 'base64').toString();
}

function datastore(args: Arguments): Value {
  const key = args.text(0);
  const value = args.rendering.environment.datastore(key);
  if (value === undefined) throw new Fault(`the datastore has no item ${quoted(key)}`);
  return value;
}

function template(args: Arguments): Value {
  return args.rendering.renderText(textOf(args.any(0), args.rendering.budget), args.map(1));
}

function unmarshalJson(args: Arguments): Value {
  const text = args.text(0);
  args.rendering.budget.spend(text.length / 4);
  try {
    return parseJson(text, { maxCollections: MOST_COLLECTIONS });
  } catch (error) {
    if (!(error instanceof JsonSyntaxError)) throw error;
    const place = `line ${error.line}, column ${error.column}`;
    throw new Fault(`unmarshalJson() got text that is not JSON, at its ${place}: ${error.message}`);
  }
}

export const FUNCTIONS: ReadonlyMap<string, TemplateFunction> = new Map(
  Object.entries<TemplateFunction>({
    randomInt: { parameters: ['limit'], call: randomInt },
    randomAlpha: { parameters: ['length'], call: randomAlpha },
    base64Encode: { parameters: ['input'], call: (args) => Buffer.from(args.text(0)).toString('base64url') },
    base64Decode: { parameters: ['input'], call: base64Decode },
    datastore: { parameters: ['key'], call: datastore },
    template: { parameters: ['source', 'variables'], call: template },
    unmarshalJson: { parameters: ['input'], call: unmarshalJson },
  }),
);
