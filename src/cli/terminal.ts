import { styleText } from 'node:util';
import { escapeControls } from '../logging/escape';

export type Style = 'red' | 'green' | 'yellow' | 'cyan' | 'bold' | 'dim';

/** East Asian scripts and emoji, which take two cells of a terminal. */
const WIDE =
  /[\p{sc=Han}\p{sc=Hangul}\p{sc=Hiragana}\p{sc=Katakana}\u3000-\u303f\u30fc\uff01-\uff60\p{Emoji_Presentation}]/gu;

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
export function counted(count: number, noun: string, plural = `${noun}s`): string {
  return `${count} ${count === 1 ? noun : plural}`;
}

/** The cells of a terminal that the text takes. */
export function widthOf(text: string): number {
  return Array.from(text.replace(/\p{M}/gu, '').replace(WIDE, '__')).length;
}
