import fc from 'fast-check';
import { JsonSyntaxError, parseJson, stringifyJson } from '../../src/template';

const roundTrip = (text: string) => stringifyJson(parseJson(text));

describe("users' JSON", () => {
  test.each([
    '{"b":1,"2":2,"a":3,"1":4}',
    '[12345678901234567890123,1.10,-0,1E+400]',
    '"nul \\u0000 and half a pair \\ud83d"',
    '{"__proto__":{"constructor":null}}',
  ])('%s comes back as written', (text) => {
    expect(roundTrip(text)).toBe(text);
  });

  test('the last of two equal keys wins', () => {
    expect(roundTrip('{"a":1, "a":2}')).toBe('{"a":2}');
  });

  test.each([
    ['', 1, 1, 'the text ends'],
    ['{\n  "a": 1,\n}', 3, 1, 'remove the comma'],
    ["{'a': 1}", 1, 2, 'double quotes'],
    ['{\n // note\n}', 2, 2, 'no comments'],
    ['["a\nb"]', 1, 4, 'control character'],
    ['["\\d"]', 1, 3, 'invalid escape'],
    ['["a', 1, 2, 'never closed'],
    ['01', 1, 2, 'the end of the text'],
  ])('%j is refused at %i:%i', (text, line, column, cause) => {
    expect(() => parseJson(text)).toThrow(
      expect.objectContaining({ line, column, message: expect.stringContaining(cause) }),
    );
  });

  test('nesting is bounded', () => {
    expect(() => parseJson('['.repeat(100_000))).toThrow('more than 512 levels');
    expect(() => parseJson('[[1]]', { maxDepth: 1 })).toThrow(JsonSyntaxError);
    expect(stringifyJson(parseJson('[[1]]', { maxDepth: 2 }))).toBe('[[1]]');
  });

  test('accepts exactly what JSON.parse accepts, with the same meaning', () => {
    const damaged = fc
      .tuple(fc.json(), fc.nat(), fc.nat(2), fc.constantFrom('', ...Array.from('"\\,:[]{}0-e. \n')))
      .map(
        ([text, at, cut, put]) =>
          text.slice(0, at % text.length) + put + text.slice((at % text.length) + cut),
      );
    fc.assert(
      fc.property(damaged, (text) => {
        let expected: unknown;
        try {
          expected = JSON.parse(text);
        } catch {
          expect(() => parseJson(text)).toThrow(JsonSyntaxError);
          return;
        }
        expect(JSON.parse(roundTrip(text))).toEqual(expected);
      }),
      { seed: 1, numRuns: 2000 },
    );
  });
});
