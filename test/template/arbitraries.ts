import fc from 'fast-check';
import {
  compileTemplate,
  DurationValue,
  JsonNumber,
  parseJson,
  stringifyJson,
  TemplateError,
  toJsonValue,
  type Edition,
} from '../../src/template';
import { TimeValue } from '../../src/template/values/time';
import { environment } from './environment';

export const runs = (numRuns: number) => ({ seed: 20240309, numRuns });
const limits = { steps: 50_000, outputLength: 20_000 };
export const words = (text: string) => fc.constantFrom(...text.split(' '));

export const anyText = fc.string({ unit: 'binary' });
const awkward = fc.oneof(
  anyText,
  fc.string({ unit: words('% d s f . * 9 0 - # [1] < > / , : = ( ) \\ { } a \n 🚀 \ud800 www. @ L W') }),
  words('NaN inf -1 1e308 5e-324 99999999999999999999 -3: 2024-03-09T14:05:07Z @daily %.99f %-9q %c %U %g'),
);
const json = fc.oneof(
  fc.json({ maxDepth: 2 }),
  awkward.map((text) => JSON.stringify(text)),
  words('0 -0 -1 3 2.5 1e400 -1e400 1e-400 1e300 123456789012345678901234567890 [] {} [1,"a",null,[2]]'),
);
export const variables = fc.tuple(json, json, json).map(([a, b, c]) => `{"a":${a},"b":${b},"c":${c}}`);

/** Nothing of JavaScript's own, such as a function, a plain object or undefined, is a value. */
function isValue(value: unknown): boolean {
  if (Array.isArray(value)) return Array.from(value).every(isValue);
  if (value instanceof Map)
    return [...value].every(([key, member]) => typeof key === 'string' && isValue(member));
  const isInstance = [JsonNumber, TimeValue, DurationValue].some((kind) => value instanceof kind);
  return value === null || isInstance || ['string', 'boolean', 'number', 'bigint'].includes(typeof value);
}

export const joined = (...parts: (string | fc.Arbitrary<string>)[]) =>
  fc
    .tuple(...parts.map((part) => (typeof part === 'string' ? fc.constant(part) : part)))
    .map((all) => all.join(''));

/** Whether it gave a value. Anything but that or an error inside the source fails the test. */
export function settles(source: string, values: string, edition: Edition = 1): boolean {
  try {
    const template = compileTemplate(source, edition);
    template.warnings(['a']);
    const env = environment(values, { limits });
    const text = template.renderParts(env).filter((part) => typeof part === 'string');
    expect(text.join('').length).toBeLessThanOrEqual(limits.outputLength);
    const value = template.evaluate(env);
    expect(isValue(value)).toBe(true);
    parseJson(stringifyJson(toJsonValue(value)));
    return true;
  } catch (error) {
    if (!(error instanceof TemplateError)) throw error;
    const before = source.slice(0, error.offset).split('\n');
    expect(error.offset).toBeLessThanOrEqual(source.length);
    expect([error.line, error.column]).toEqual([before.length, before.at(-1)!.length + 1]);
    return false;
  }
}
