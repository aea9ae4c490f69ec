import { pino, type Logger, type LoggerOptions } from 'pino';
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
export function createLogger(
  settings: Pick<Settings, 'logLevel'>,
  output: Output = process.stderr,
  redact?: (message: string) => string,
): Logger {
  const colour = output.hasColors?.() ?? false;
  const format = output.isTTY ? (json: string): string => readableLine(json, colour) : escapeControls;
  return pino(
    {
      level: settings.logLevel,
      base: undefined,
      timestamp: pino.stdTimeFunctions.isoTime,
      hooks: redact ? redacting(redact) : {},
      formatters: { level: (level) => ({ level }) },
    },
    { write: (json) => output.write(`${format(json.trimEnd())}\n`) },
  );
}

/** Rewrites messages, and leaves the fields beside them as they are. */
function redacting(redact: (message: string) => string): LoggerOptions['hooks'] {
  return {
    logMethod(parts, log) {
      const redacted = parts.map((part) => (typeof part === 'string' ? redact(part) : part));
      log.apply(this, redacted as typeof parts);
    },
  };
}
