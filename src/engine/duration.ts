const UNITS: [unit: string, milliseconds: number][] = [
  ['d', 86_400_000],
  ['h', 3_600_000],
  ['m', 60_000],
  ['s', 1000],
  ['ms', 1],
];
const MILLISECONDS_IN = new Map(UNITS);

/** Temporal silently shortens a timer of more than 100 years. */
export const LONGEST_DURATION = 36_500 * 86_400_000;

export const DURATION_HELP =
  'Write a number of milliseconds, or text such as 500ms, 90s, 1h30m or 7d, of up to 100 years.';

/** Reads `1500`, `500ms`, `1.5h` or `1h30m` as whole milliseconds. Anything else gives undefined. */
export function parseDuration(text: string): number | undefined {
  const trimmed = text.trim();
  const spelled = /^\d+(\.\d+)?$/.test(trimmed) ? `${trimmed}ms` : trimmed;
  let total = 0;
  let read = 0;
  for (const [part, amount, unit = ''] of spelled.matchAll(/(\d+(?:\.\d+)?) ?(ms|[dhms]) ?/gy)) {
    total += Number(amount) * (MILLISECONDS_IN.get(unit) ?? NaN);
    read += part.length;
  }
  return read > 0 && read === spelled.length && total <= LONGEST_DURATION ? Math.round(total) : undefined;
}

export function formatDuration(milliseconds: number): string {
  let rest = milliseconds;
  let text = '';
  for (const [unit, size] of UNITS) {
    if (rest >= size) text += `${Math.floor(rest / size)}${unit}`;
    rest %= size;
  }
  return text || '0s';
}
