import { structuredPatch } from 'diff';
import { paint, type Style } from '../terminal';
import { withPlainLineEnds } from '../remote/plan';

/** Finding the shortest difference takes quadratic time. Past this, the whole text counts as replaced. */
const MOST_EDITS = 2000;
const STYLES: Record<string, Style> = { '+': 'green', '-': 'red', '@': 'cyan' };

/** The hunks of a unified diff. */
export function differenceOf(before: string, after: string): string[] {
  const [from, to] = [withPlainLineEnds(before), withPlainLineEnds(after)];
  const patch = structuredPatch('', '', from, to, '', '', { context: 3, maxEditLength: MOST_EDITS });
  if (!patch) return [...marked('-', from), ...marked('+', to)];
  const range = (start: number, length: number): string => `${length === 0 ? start - 1 : start},${length}`;
  return patch.hunks.flatMap(({ oldStart, oldLines, newStart, newLines, lines }) => [
    `@@ -${range(oldStart, oldLines)} +${range(newStart, newLines)} @@`,
    ...lines,
  ]);
}

function marked(sign: string, text: string): string[] {
  return text === ''
    ? []
    : text
        .replace(/\n$/, '')
        .split('\n')
        .map((line) => sign + line);
}

export function paintDifference(lines: string[]): string[] {
  return lines.map((line) => `  ${paint(line, STYLES[line.charAt(0)])}`);
}
