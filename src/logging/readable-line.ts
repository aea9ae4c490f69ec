import { styleText } from 'node:util';
import { escapeControls } from './escape';

interface LogRecord {
  time: string;
  level: string;
  msg?: unknown;
  err?: { stack?: unknown; message?: unknown } | string | null;
  [field: string]: unknown;
}

type Style = Parameters<typeof styleText>[0];

const LEVEL_STYLES: Record<string, Style> = { info: 'green', warn: 'yellow', error: 'red', fatal: 'red' };

/** Turns one of pino's JSON records into `14:05:07 WARN  message key=value`. Only errors show their stack. */
export function readableLine(json: string, colour: boolean): string {
  const { time, level, msg = '', err, ...fields } = JSON.parse(json) as LogRecord;
  const paint = (style: Style, text: string): string =>
    colour ? styleText(style, text, { validateStream: false }) : text;
  const { stack, message = err } = typeof err === 'object' && err !== null ? err : {};
  const showStack = typeof stack === 'string' && (level === 'error' || level === 'fatal');

  const pairs = Object.entries({ ...fields, error: showStack ? fields.error : (message ?? fields.error) })
    .filter(([, value]) => value !== undefined)
    .map(([key, value]) => paint('dim', escapeControls(`${key}=${quoteUnlessPlain(value)}`)));
  const head = [
    paint('dim', new Date(time).toTimeString().slice(0, 8)),
    paint(LEVEL_STYLES[level] ?? 'dim', level.toUpperCase().padEnd(5)),
    escapeControls(typeof msg === 'string' ? msg : JSON.stringify(msg)),
    ...pairs,
  ].join(' ');
  const trace = showStack ? stack.split('\n').map((line) => `    ${escapeControls(line)}`) : [];
  return [head, ...trace].join('\n');
}

function quoteUnlessPlain(value: unknown): string {
  return typeof value === 'string' && /^[^\s"=]+$/.test(value) ? value : JSON.stringify(value);
}
