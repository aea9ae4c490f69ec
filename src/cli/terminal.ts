import { styleText } from 'node:util';
import { escapeControls } from '../logging/escape';

export type Style = 'red' | 'green' | 'yellow' | 'cyan' | 'bold' | 'dim';

/** Makes any text safe to show on one line. It is styled only if standard output is a terminal that wants colour. */
export function paint(text: string, style?: Style): string {
  const safe = escapeControls(text);
  const wanted = style !== undefined && process.stdout.isTTY && process.stdout.hasColors();
  return wanted ? styleText(style, safe, { validateStream: false }) : safe;
}

/** Users' text must have been through `paint`. */
export function print(...lines: string[]): void {
  process.stdout.write(lines.map((line) => `${line}\n`).join(''));
}

export function printJson(value: unknown): void {
  print(...JSON.stringify(value, null, 2).split('\n').map(escapeControls));
}

/** "1 flow", "2 flows". */
export function counted(count: number, noun: string): string {
  return `${count} ${noun}${count === 1 ? '' : 's'}`;
}
