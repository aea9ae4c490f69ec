import { JsonNumber, type JsonValue, stringifyJson } from '../../template/json';
import { paint, print, type Style, widthOf } from '../terminal';

type StyledText = [text: string, style: Style | undefined];
export type Cell = string | undefined | StyledText;

const GAP = '  ';
const NARROWEST_LAST_COLUMN = 30;
/** Deeper values go on one line. Indented, a deep and wide one would grow a thousandfold. */
const WIDEST_INDENT = 40;

const STATUS_STYLES = new Map<string, Style>([
  ['running', 'cyan'],
  ['completed', 'green'],
  ['live', 'green'],
  ['started', 'green'],
  ['woke', 'green'],
  ['cancelled', 'yellow'],
  ['warning', 'yellow'],
  ['skipped', 'yellow'],
  ['timeout', 'yellow'],
  ['expired', 'yellow'],
  ['failed', 'red'],
  ['critical', 'red'],
  ['error', 'red'],
  ['down', 'red'],
  ['paused', 'yellow'],
  ['stopped', 'yellow'],
]);

export const statusCell = (status: string): StyledText => [status, STATUS_STYLES.get(status)];

/** Aligns the columns. On a terminal, `fit` cuts the last one at the right edge. */
export function formatRows(rows: Cell[][], { fit } = { fit: false }): string[] {
  const cells = rows.map((row) => row.map((cell) => (Array.isArray(cell) ? cell : ([cell ?? ''] as const))));
  const widths: number[] = [];
  for (const row of cells) {
    for (const [index, [text]] of row.slice(0, -1).entries()) {
      widths[index] = Math.max(widths[index] ?? 0, widthOf(paint(text)));
    }
  }
  const used = widths.reduce((sum, width) => sum + width + GAP.length, 0);
  const room = fit && process.stdout.columns ? process.stdout.columns - used : Infinity;
  return cells.map((row) =>
    row
      .map(([text, style], index) =>
        index === row.length - 1
          ? paint(cut(paint(text), Math.max(room, NARROWEST_LAST_COLUMN)), style)
          : paint(text, style) + ' '.repeat((widths[index] ?? 0) - widthOf(paint(text))),
      )
      .join(GAP)
      .trimEnd(),
  );
}

function cut(text: string, room: number): string {
  if (room === Infinity || widthOf(text) <= room) return text;
  const kept = Array.from(text).slice(0, room - 1);
  while (widthOf(kept.join('')) >= room) kept.pop();
  return `${kept.join('')}…`;
}

export function printTable(heading: string[], rows: Cell[][], whenEmpty: string): void {
  if (rows.length === 0) note(whenEmpty);
  else printLines(formatRows([heading.map((text): Cell => [text, 'bold']), ...rows], { fit: true }));
}

/** A label and a value on each line. Those without a value are left out. */
export function printFields(fields: Record<string, Cell>): void {
  const given = Object.entries(fields).filter(([, value]) => (Array.isArray(value) ? value[0] : value));
  printLines(formatRows(given.map(([label, value]) => [[label, 'dim'], value])));
}

/** For more lines than a call can have arguments. */
export function printLines(lines: string[]): void {
  if (lines.length > 0) print(lines.join('\n'));
}

/** A remark for people, kept out of what a pipe gets. */
export function note(text: string): void {
  process.stderr.write(`${paint(text)}\n`);
}

/** Indented JSON, with the keys and digits as they came. */
export function printExact(value: JsonValue): void {
  printLines(
    indented(value, '')
      .split('\n')
      .map((line) => paint(line)),
  );
}

function indented(value: JsonValue, indent: string): string {
  const isScalar = typeof value !== 'object' || value === null || value instanceof JsonNumber;
  if (isScalar || indent.length > WIDEST_INDENT) return stringifyJson(value);
  const deeper = `${indent}  `;
  const [open, close] = Array.isArray(value) ? ['[', ']'] : ['{', '}'];
  const members = Array.isArray(value)
    ? value.map((item) => deeper + indented(item, deeper))
    : Array.from(value, ([key, item]) => `${deeper}${JSON.stringify(key)}: ${indented(item, deeper)}`);
  return members.length === 0 ? open + close : `${open}\n${members.join(',\n')}\n${indent}${close}`;
}

/** A terminal would obey control characters. A pipe gets the bytes exactly. */
export function printContent(bytes: Buffer): void {
  if (!process.stdout.isTTY) process.stdout.write(bytes);
  else {
    const lines = bytes
      .toString()
      .replace(/\r?\n$/, '')
      .split(/\r?\n/);
    printLines(lines.map((line) => line.replace(/[^\t]+/g, (text) => paint(text))));
  }
}

/** In the local time zone, to the second. */
export function localTime(time: string): string {
  const date = new Date(time);
  if (Number.isNaN(date.getTime())) return time;
  const shifted = new Date(date.getTime() - date.getTimezoneOffset() * 60_000);
  return shifted.toISOString().replace('T', ' ').slice(0, -'.000Z'.length);
}

export const quoted = (name: string): string => JSON.stringify(name);
