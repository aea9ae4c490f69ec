import { JsonNumber, type JsonValue } from '../../template';
import { plainValue } from './scalars';

/** YAML limits a key without "?" to 1024 characters. */
const LONGEST_SIMPLE_KEY = 1000;
/** Deeper values go on one line. Indented, a deep and wide one would grow a thousandfold. */
const WIDEST_INDENT = 40;

/**
 * Writes a value as YAML that reads back the same under 1.1 and 1.2, with its key order and digits.
 * The library's writer cannot keep a number's digits, and quotes for one version at a time.
 */
export function writeYaml(value: JsonValue): string {
  return `${block(value, '')}\n`;
}

/** The caller has indented the first line. */
function block(value: JsonValue, indent: string): string {
  if (indent.length > WIDEST_INDENT) return inline(value);
  const deeper = `${indent}  `;
  if (Array.isArray(value))
    return value.map((item) => `- ${block(item, deeper)}`).join(`\n${indent}`) || '[]';
  if (value instanceof Map) {
    const entries = Array.from(value, ([key, item]) => {
      const name = text(key);
      const lead = name.length > LONGEST_SIMPLE_KEY ? `? ${name}\n${indent}:` : `${name}:`;
      return `${lead}${isFilled(item) ? `\n${deeper}` : ' '}${block(item, deeper)}`;
    });
    return entries.join(`\n${indent}`) || '{}';
  }
  if (value instanceof JsonNumber) return /e/i.test(value.text) ? `!!float ${value.text}` : value.text;
  if (typeof value !== 'string') return String(value);
  return indent && fitsLiteralBlock(value) ? literalBlock(value, indent) : text(value);
}

function inline(value: JsonValue): string {
  if (Array.isArray(value)) return `[${value.map(inline).join(', ')}]`;
  if (value instanceof Map) {
    const entries = Array.from(value, ([key, item]) => {
      const name = quoted(key);
      return `${name.length > LONGEST_SIMPLE_KEY ? '? ' : ''}${name}: ${inline(item)}`;
    });
    return `{${entries.join(', ')}}`;
  }
  return typeof value === 'string' ? quoted(value) : block(value, '');
}

function isFilled(value: JsonValue): boolean {
  return Array.isArray(value) ? value.length > 0 : value instanceof Map && value.size > 0;
}

/** What some version of YAML refuses, or takes for a line break or a space. */
const NEEDS_ESCAPE = /(?![ \n])[\p{Cc}\p{Cs}\p{Z}\u200b\ufeff\ufffe\uffff]/gu;

function fitsLiteralBlock(value: string): boolean {
  return /^\S.*\n/.test(value) && !/ \n| $|\n\n$/.test(value) && value.search(NEEDS_ESCAPE) < 0;
}

function literalBlock(value: string, indent: string): string {
  const lines = value.replace(/\n$/, '').replace(/^(?=.)/gm, indent);
  return `${value.endsWith('\n') ? '|' : '|-'}\n${lines}`;
}

function text(value: string): string {
  const isSafe = /^\p{L}/u.test(value) && !/[^\p{L}\p{N} _./:#?=&@!'(),-]|: | #| \/\/|[: ]$/u.test(value);
  return isSafe && plainValue(value, '1.1') === value ? value : quoted(value);
}

function quoted(value: string): string {
  return JSON.stringify(value).replace(NEEDS_ESCAPE, (character) => {
    return `\\u${character.charCodeAt(0).toString(16).padStart(4, '0')}`;
  });
}
