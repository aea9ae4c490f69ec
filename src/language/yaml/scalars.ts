import { JsonNumber } from '../../template';
import type { ScalarNode } from './nodes';

/** `1.1` is that version as Flyte reads it: without dates, base 60, or exponents that lack a sign. */
export type YamlVersion = '1.1' | '1.2';

type ScalarValue = null | boolean | string | JsonNumber;

const NULL = /^(|~|null|Null|NULL)$/;
const NOT_FINITE = /^([-+]?\.(inf|Inf|INF)|\.(nan|NaN|NAN))$/;

const SPELLINGS: Record<YamlVersion, Record<'yes' | 'no' | 'radix' | 'decimal', RegExp>> = {
  '1.1': {
    yes: /^(true|True|TRUE|y|Y|yes|Yes|YES|on|On|ON)$/,
    no: /^(false|False|FALSE|n|N|no|No|NO|off|Off|OFF)$/,
    radix: /^[-+]?0(x[\da-f]{1,16}|o?[0-7]{1,22}|b[01]{1,64})$/i,
    decimal: /^([-+]?(\d+|\d*\.\d+)(e[-+]\d+)?|\.\d+e\d+)$/i,
  },
  '1.2': {
    yes: /^(true|True|TRUE)$/,
    no: /^(false|False|FALSE)$/,
    radix: /^0(x[\da-fA-F]{1,256}|o[0-7]{1,256})$/,
    decimal: /^[-+]?(\.\d+|\d+(\.\d*)?)(e[-+]?\d+)?$/i,
  },
};

export function isNull(node: ScalarNode): boolean {
  return node.type !== 'string' && NULL.test(node.text);
}

/** Undefined for infinity and NaN, which JSON cannot hold. */
export function scalarValue(node: ScalarNode, version: YamlVersion): ScalarValue | undefined {
  if (node.type === 'string') return node.text;
  const value = plainValue(node.text, version);
  return node.type === 'literal' && typeof value === 'string' ? plainValue(node.text, '1.2') : value;
}

export function plainValue(text: string, version: YamlVersion): ScalarValue | undefined {
  const { yes, no, radix, decimal } = SPELLINGS[version];
  if (NULL.test(text)) return null;
  if (yes.test(text)) return true;
  if (no.test(text)) return false;
  if (NOT_FINITE.test(text)) return undefined;
  const digits = version === '1.1' && /^[-+\d]/.test(text) ? text.replaceAll('_', '') : text;
  const sign = digits.startsWith('-') ? '-' : '';
  const unsigned = digits.replace(/^[-+]/, '');
  if (radix.test(digits)) return new JsonNumber(sign + BigInt(unsigned.replace(/^0(?=\d)/, '0o')).toString());
  if (!decimal.test(digits)) return text;
  const tidy = unsigned
    .replace(/^0+(?=\d)/, '')
    .replace(/^\./, '0.')
    .replace(/\.(?!\d)/, '');
  return new JsonNumber(sign + tidy);
}

/** How the value reads back as text. */
export function spelling(value: ScalarValue | undefined): string {
  return value instanceof JsonNumber ? value.text : String(value);
}

/** Whether an author could well expect another value than this unquoted scalar gets. */
export function isSurprising(node: ScalarNode, version: YamlVersion): boolean {
  if (node.type !== undefined) return false;
  const value = plainValue(node.text, version);
  if (value instanceof JsonNumber) return /^(\+|-?0\d)|_/.test(node.text) || differsIn12(node.text, value);
  return version === '1.1' && differsIn12(node.text, value);
}

function differsIn12(text: string, value: ScalarValue | undefined): boolean {
  const modern = plainValue(text, '1.2');
  return typeof modern !== typeof value || spelling(modern) !== spelling(value);
}

const ESCAPE = /\\(?:x[\da-f]{2}|u[\da-f]{4}|.)/iy;
const LONG_ESCAPE = /\\U[\da-fA-F]{8}/y;

/**
 * Where the character at `index` of a scalar's text stands in the source.
 * Folding and indentation change only white space, so the other characters are counted off.
 */
export function sourceOffset(source: string, node: ScalarNode, index: number): number {
  let remaining = node.text.slice(0, index).replace(/\s/g, '').length;
  let at = node.offset;
  if (node.style === 'block') at = source.indexOf('\n', at) + 1 || node.end;
  else if (node.style !== 'plain') at += 1;
  while (at < node.end) {
    const [width, visible] = unitAt(source, at, node.style);
    if (visible > remaining) return at;
    remaining -= visible;
    at += width;
  }
  return Math.max(node.offset, node.end - 1);
}

/** The length in the source of a character or escape, and how many UTF-16 units other than space it yields. */
function unitAt(source: string, at: number, style: ScalarNode['style']): [width: number, visible: number] {
  const character = source.charAt(at);
  if (style === 'single' && character === "'") return [2, 1];
  if (style !== 'double' || character !== '\\') return [1, /\s/.test(character) ? 0 : 1];
  ESCAPE.lastIndex = LONG_ESCAPE.lastIndex = at;
  const escape = (LONG_ESCAPE.exec(source) ?? ESCAPE.exec(source))?.[0] ?? '\\\n';
  if (escape.length === 2) return [2, /[ntrvf_LP\s]/.test(escape) ? 0 : 1];
  return [escape.length, String.fromCodePoint(parseInt(escape.slice(2), 16)).trim().length];
}
