// CSV as RFC 4180 has it, with any line break.
import { quoted } from '../../errors';
import { positionAt } from '../../position';
import { filter, type FilterCall, type FilterTable } from '../../filters/filter';
import { admit } from '../../values/size';
import { describeValue, isList, isMap, type Value } from '../../values/value';
import { join } from '../text';
import { textToRead } from './encoding';

interface Row {
  readonly offset: number;
  readonly cells: string[];
}

function delimiterOf(call: FilterCall, fallback: string): string {
  const delimiter = call.textAt(0, fallback);
  return /^[^"\r\n]$/.test(delimiter) ? delimiter : call.refuse(0, 'one character');
}

/** Spreadsheets write semicolons in much of the world. */
function likelyDelimiter(text: string): string {
  const firstLine =
    /^.*/.exec(
      text
        .slice(0, 4096)
        .trimStart()
        .replace(/"[^"]*"/g, ''),
    )?.[0] ?? '';
  const count = (delimiter: string): number => firstLine.split(delimiter).length;
  return [',', ';', '\t'].reduce((best, next) => (count(next) > count(best) ? next : best));
}

function readRows(text: string, from: number, delimiter: string, call: FilterCall): Row[] {
  const endsCell = (at: number): boolean => at >= text.length || `${delimiter}\r\n`.includes(text.charAt(at));
  const refuse = (offset: number, reason: string): never =>
    call.fail(`got text that is not CSV, at its line ${positionAt(text, offset).line}: ${reason}`);
  // People who put a space after each delimiter of the first line do not mean those spaces.
  const firstLine = text
    .slice(from, from + 4096)
    .split(/[\r\n]/, 1)
    .join('');
  const isSpaced = firstLine
    .split(delimiter)
    .slice(1)
    .every((cell) => cell.startsWith(' '));
  let at = from;

  const readCell = (): string => {
    call.budget.spend(2);
    const start = at;
    if (text[at] !== '"') {
      while (!endsCell(at)) at++;
      return text.slice(start, at);
    }
    do at = text.indexOf('"', at + 1) + 1;
    while (at > 0 && text[at] === '"');
    if (at === 0) refuse(start, 'a quote is never closed');
    if (!endsCell(at)) refuse(at, 'a quote inside a quoted field must be doubled');
    return text.slice(start + 1, at - 1).replaceAll('""', '"');
  };

  call.budget.spend(text.length / 4);
  const rows: Row[] = [];
  for (; at < text.length; at++) {
    const row = { offset: at, cells: [readCell()] };
    while (text[at] === delimiter) {
      do at++;
      while (isSpaced && text[at] === ' ');
      row.cells.push(readCell());
    }
    const isBlank = row.cells.length === 1 && text.slice(row.offset, at).trim() === '';
    if (!isBlank) rows.push(row);
  }
  return rows;
}

function fromcsv(call: FilterCall): Value {
  const text = textToRead(call);
  // Excel's way to name the delimiter.
  const [declaration = '', declared] = /^sep=([^"\r\n])\r?\n/.exec(text) ?? [];
  const rows = readRows(text, declaration.length, delimiterOf(call, declared ?? likelyDelimiter(text)), call);
  if (!call.flagAt(1, true)) return rows.map(({ cells }) => cells);
  const names = rows[0]?.cells.map((name) => name.trim()) ?? [];
  const seen = new Set<string>();
  for (const name of names) {
    if (seen.has(name))
      call.fail(`got two columns named ${quoted(name)}; read rows as lists with header=false`);
    seen.add(name);
  }
  const records = rows.slice(1).map(({ offset, cells }) => {
    if (cells.length !== names.length) {
      const { line } = positionAt(text, offset);
      call.fail(
        `got ${cells.length} fields at line ${line}, but the header has ${names.length}; check the delimiter, or pass header=false`,
      );
    }
    return new Map(names.map((name, index) => [name, cells[index] ?? '']));
  });
  return admit(records, call.budget);
}

/** The columns of maps are all their keys, in the order in which they first come. */
function tocsv(call: FilterCall): Value {
  const { input, budget } = call;
  const delimiter = delimiterOf(call, ',');
  if (!isList(input) || !(input.every(isMap) || input.every(isList)))
    call.fail(`needs a list of maps or a list of lists, but got ${describeValue(input)}`);
  const names = new Set<string>();
  for (const row of input.filter(isMap)) {
    budget.spend(row.size);
    for (const name of row.keys()) names.add(name);
  }
  const cell = (value: Value, _: number, row: readonly Value[]): string => {
    const text = call.print(value);
    // A row of one empty field would be an empty line.
    const isQuoted = /["\r\n]/.test(text) || text.includes(delimiter) || (text === '' && row.length === 1);
    return isQuoted ? `"${text.replaceAll('"', '""')}"` : text;
  };
  const header = names.size > 0 && call.flagAt(1, true) ? [[...names]] : [];
  const lines = [...header, ...input].map((row) => {
    const cells = isMap(row) ? [...names].map((name) => row.get(name) ?? null) : row;
    budget.spend(1 + cells.length * 2);
    return `${join(cells.map(cell), delimiter, budget)}\n`;
  });
  return join(lines, '', budget);
}

export const CSV_FILTERS: FilterTable = {
  fromcsv: filter(['delimiter', 'header'], fromcsv),
  tocsv: filter(['delimiter', 'header'], tocsv),
};
