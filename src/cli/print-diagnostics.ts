import { stripVTControlCharacters } from 'node:util';
import type { Diagnostic } from '../language';
import { paint, print, widthOf } from './terminal';

export interface CheckedFile {
  path: string;
  source: string;
  diagnostics: Diagnostic[];
}

const EXCERPT_WIDTH = 100;
const COLOURS = { error: 'red', warning: 'yellow', hint: 'cyan' } as const;

/** Prints each as `file:line:column`, with the line itself and the likely fix. */
export function printDiagnostics(file: CheckedFile): void {
  print(...formatDiagnostics(file));
}

export function formatDiagnostics({ path, source, diagnostics }: CheckedFile): string[] {
  const lines = diagnostics.length > 0 ? source.split(/\r\n?|\n/) : [];
  return diagnostics.flatMap(({ severity, line, column, message, fix }) => {
    const colour = COLOURS[severity];
    const text = lines[line - 1] ?? '';
    const { shown, indent } = excerpt(text, column);
    const gutter = ' '.repeat(String(line).length);
    const marked = [
      `${paint(`  ${line} |`, 'dim')} ${shown}`,
      `${paint(`  ${gutter} |`, 'dim')} ${indent}${paint('^', colour)}`,
    ];
    return [
      `${paint(`${path}:${line}:${column}:`, 'bold')} ${paint(`${severity}:`, colour)} ${paint(message)}`,
      ...(text.trim() === '' ? [] : marked),
      ...(fix === undefined ? [] : [`  ${paint(fix, 'cyan')}`]),
      '',
    ];
  });
}

/** The part of a line around a column, and the spaces that reach to that column. */
function excerpt(line: string, column: number): { shown: string; indent: string } {
  const characters = Array.from(line.replaceAll('\t', ' '));
  const at = column - 1;
  const start = at < EXCERPT_WIDTH - 10 ? 0 : at - EXCERPT_WIDTH / 2;
  const end = start + EXCERPT_WIDTH;
  const before = paint((start > 0 ? '…' : '') + characters.slice(start, at).join(''));
  const after = paint(characters.slice(at, end).join('') + (end < characters.length ? '…' : ''));
  return { shown: before + after, indent: ' '.repeat(widthOf(before)) };
}

export function countDiagnostics(files: CheckedFile[]): { errors: number; warnings: number; hints: number } {
  const all = files.flatMap(({ diagnostics }) => diagnostics);
  const count = (level: Diagnostic['severity']): number =>
    all.filter(({ severity }) => severity === level).length;
  return { errors: count('error'), warnings: count('warning'), hints: count('hint') };
}

/** For commands whose standard output is their product. */
export function failWithDiagnostics(file: CheckedFile): void {
  process.stderr.write(stripVTControlCharacters(formatDiagnostics(file).join('\n')));
  process.exitCode = 1;
}
