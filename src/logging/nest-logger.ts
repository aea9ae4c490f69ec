import type { LoggerService } from '@nestjs/common';
import type { Level } from 'pino';
import type { Logger } from './logger';

/** For `NestFactory.create(…, { logger })`. Nest's routine lines, such as one for each route, count as debug. */
export function nestLogger(logger: Logger): LoggerService {
  const at =
    (level: Level) =>
    (message: unknown, ...details: unknown[]): void => {
      if (message instanceof Error) logger[level]({ source: 'nest', err: message }, message.message);
      else logger[level]({ source: 'nest', details }, '%s', message);
    };
  return {
    verbose: at('trace'),
    debug: at('trace'),
    log: at('debug'),
    warn: at('warn'),
    error: at('error'),
    fatal: at('fatal'),
  };
}
