import { JsonNumber, JsonSyntaxError, type JsonValue, parseJson } from '../../template/json';

interface Token {
  text: string;
  kind?: 'key' | 'string' | 'literal';
}

/** A value as text, piece by piece, so that a reader of a large one can stop early. Without `indent` it is one line. */
function* tokensOf(value: JsonValue, indent: string | undefined): Generator<Token, undefined, undefined> {
  if (typeof value === 'string') return yield { text: JSON.stringify(value), kind: 'string' };
  if (value instanceof JsonNumber) return yield { text: value.text, kind: 'literal' };
  if (value === null || typeof value === 'boolean') return yield { text: String(value), kind: 'literal' };

  const isList = Array.isArray(value);
  const inner = indent === undefined ? undefined : `${indent}  `;
  let isFirst = true;
  yield { text: isList ? '[' : '{' };
  for (const [key, member] of value.entries()) {
    yield { text: (isFirst ? '' : ',') + (inner ?? (isFirst ? '' : ' ')) };
    if (!isList) yield* [{ text: JSON.stringify(key), kind: 'key' as const }, { text: ': ' }];
    yield* tokensOf(member, inner);
    isFirst = false;
  }
  yield { text: (isFirst ? '' : (indent ?? '')) + (isList ? ']' : '}') };
}

export function beginningOf(
  value: JsonValue,
  length: number,
  layout: 'line' | 'block',
): { tokens: Token[]; isCut: boolean } {
  const tokens: Token[] = [];
  let room = length;
  for (const token of tokensOf(value, layout === 'block' ? '\n' : undefined)) {
    tokens.push({ ...token, text: token.text.slice(0, room) });
    room -= token.text.length;
    if (room < 0) break;
  }
  return { tokens, isCut: room < 0 };
}

export function oneLine(value: JsonValue, length: number): string {
  const { tokens, isCut } = beginningOf(value, length, 'line');
  return tokens.map(({ text }) => text).join('') + (isCut ? '…' : '');
}

export function tryJson(text: string): { value: JsonValue; problem?: undefined } | { problem: string } {
  try {
    return { value: parseJson(text) };
  } catch (error) {
    if (!(error instanceof JsonSyntaxError)) throw error;
    return { problem: `This is not JSON. Line ${error.line}, column ${error.column}: ${error.message}.` };
  }
}
