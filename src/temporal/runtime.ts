import { DefaultLogger, type LogEntry, Runtime } from '@temporalio/worker';
import type { Level } from 'pino';
import type { Logger } from '../logging';

const LEVELS = { TRACE: 'trace', DEBUG: 'trace', INFO: 'debug', WARN: 'warn', ERROR: 'error' } as const;
const REPEAT_WARNING_MS = 60_000;

/** Sends the SDK's logs to ours, and leaves signals to us. Call it once, before any connection is made. */
export function installRuntime(logger: Logger): void {
  Runtime.install({
    logger: new DefaultLogger(logger.isLevelEnabled('debug') ? 'DEBUG' : 'WARN', forwardTo(logger)),
    telemetryOptions: { logging: { filter: { core: 'WARN', other: 'ERROR' }, forward: {} } },
    shutdownSignals: [],
  });
}

function forwardTo(logger: Logger): (entry: LogEntry) => void {
  let warnedAt = -Infinity;
  return (entry) => {
    // A task token is long, and of use to nobody who reads a log.
    const { error, taskToken, runId, workflowId, ...rest } = (entry.meta ?? {}) as Record<string, unknown>;
    // In our log `runId` is always the id of a run, which Temporal knows as the workflow's id.
    const fields = { source: 'temporal', ...rest, runId: workflowId, temporalRunId: runId, err: error };
    const isThrottled = isRetry(entry) && /ResourceExhausted|resource has been exhausted/.test(String(error));
    if (isThrottled && performance.now() - warnedAt > REPEAT_WARNING_MS) {
      warnedAt = performance.now();
      logger.warn(
        { ...fields, status: 'RESOURCE_EXHAUSTED' },
        'Temporal is limiting our calls, so runs are slowed',
      );
    } else logger[levelOf(entry)](fields, '%s', entry.message);
  };
}

function isRetry({ message }: LogEntry): boolean {
  return message.startsWith('gRPC call ');
}

function levelOf(entry: LogEntry): Level {
  // In an outage every poller reports every retry, where the link reports it once. A run logs its own failure.
  return isRetry(entry) || entry.message === 'Workflow failed' ? 'debug' : LEVELS[entry.level];
}
