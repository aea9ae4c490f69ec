import { pino, type Logger } from 'pino';
import type { Settings } from '../settings';
import { escapeControls } from './escape';
import { readableLine } from './readable-line';

export type { Logger };

interface Output {
  isTTY?: boolean;
  hasColors?(): boolean;
  write(text: string): unknown;
}

/** Writes readable lines to a terminal, and a JSON object a line to anything else. Log an error as `{ err }`. */
export function createLogger(settings: Pick<Settings, 'logLevel'>, output: Output = process.stderr): Logger {
  const colour = output.hasColors?.() ?? false;
  const format = output.isTTY ? (json: string): string => readableLine(json, colour) : escapeControls;
  return pino(
    {
      level: settings.logLevel,
      base: undefined,
      timestamp: pino.stdTimeFunctions.isoTime,
      formatters: { level: (level) => ({ level }) },
    },
    { write: (json) => output.write(`${format(json.trimEnd())}\n`) },
  );
}
