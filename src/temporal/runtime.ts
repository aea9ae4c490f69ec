import { DefaultLogger, type LogEntry, Runtime } from '@temporalio/worker';
import type { Level } from 'pino';
import type { Logger } from '../logging';

/** Sends the SDK's logs to ours, and leaves signals to us. Call it once, before any connection is made. */
export function installRuntime(logger: Logger): void {
  const forward = (entry: LogEntry): void => {
    // A task token is long, and of use to nobody who reads a log.
    const { error, taskToken, ...fields } = (entry.meta ?? {}) as Record<string, unknown>;
    logger[levelOf(entry)]({ source: 'temporal', ...fields, err: error }, '%s', entry.message);
  };
  Runtime.install({
    logger: new DefaultLogger(logger.isLevelEnabled('debug') ? 'DEBUG' : 'WARN', forward),
    telemetryOptions: { logging: { filter: { core: 'WARN', other: 'ERROR' }, forward: {} } },
    shutdownSignals: [],
  });
}

function levelOf({ level, message }: LogEntry): Level {
  // In an outage every poller reports every retry. The link reports the outage once.
  if (message.startsWith('gRPC call ')) return 'debug';
  return ({ TRACE: 'trace', DEBUG: 'trace', INFO: 'debug', WARN: 'warn', ERROR: 'error' } as const)[level];
}
