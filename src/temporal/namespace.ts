import { setTimeout as sleep } from 'node:timers/promises';
import { google, temporal } from '@temporalio/proto';
import type { NativeConnection } from '@temporalio/worker';
import { describeError, type Logger } from '../logging';
import { SEARCH_ATTRIBUTES } from './search-attributes';
import { hasStatus, type Status } from './statuses';

/** The statuses with which a service says no for good, as opposed to failing for now. */
const REFUSALS: Status[] = [
  'INVALID_ARGUMENT',
  'NOT_FOUND',
  'ALREADY_EXISTS',
  'PERMISSION_DENIED',
  'UNIMPLEMENTED',
  'UNAUTHENTICATED',
];
const RETRY_MS = 5000;
const FIRST_ANSWER_WAIT_MS = 3000;
/** A service learns of new attributes when its caches refresh, every 10 s by default. */
const CHECKS_AFTER_REGISTERING = 60;
const CHECK_INTERVAL_MS = 250;

export async function setRetention(
  { workflowService }: NativeConnection,
  namespace: string,
  retentionMs: number,
): Promise<void> {
  const { config } = await workflowService.describeNamespace({ namespace });
  const seconds = Math.round(retentionMs / 1000);
  if (Number(config?.workflowExecutionRetentionTtl?.seconds) === seconds) return;
  await workflowService.updateNamespace({
    namespace,
    config: { workflowExecutionRetentionTtl: google.protobuf.Duration.fromObject({ seconds }) },
  });
}

/**
 * Gives the function that tells whether runs may carry our search attributes. Those live in the visibility store, which
 * runs do not need: while it is away they go without, and this keeps trying until `signal` is aborted.
 */
export async function setUpSearchAttributes(
  connection: NativeConnection,
  namespace: string,
  logger: Logger,
  signal: AbortSignal,
): Promise<() => boolean> {
  let usable = false;
  let warned = false;
  const goWithout = (reason: string): void => {
    if (!warned && !signal.aborted) {
      logger.warn(
        { namespace, reason },
        "Runs start without search attributes until Temporal's visibility store answers",
      );
    }
    warned = true;
  };
  await new Promise<void>((proceed) => {
    // The client retries a store that is down for longer than a start should take.
    const silence = setTimeout(() => {
      goWithout('it does not answer');
      proceed();
    }, FIRST_ANSWER_WAIT_MS);
    const attempt = async (): Promise<void> => {
      try {
        usable = await ensureSearchAttributes(connection, namespace, logger, () => clearTimeout(silence));
        if (usable && warned) logger.info({ namespace }, 'New runs have search attributes from now on');
      } catch (error) {
        goWithout(describeError(error));
        sleep(RETRY_MS, undefined, { signal }).then(attempt, () => undefined);
      }
      clearTimeout(silence);
      proceed();
    };
    void attempt();
  });
  return () => usable;
}

/** Registers those that are missing. Gives false where the service does not let us: runs then go without. */
async function ensureSearchAttributes(
  connection: NativeConnection,
  namespace: string,
  logger: Logger,
  onAnswer: () => void,
): Promise<boolean> {
  const keyword = temporal.api.enums.v1.IndexedValueType.INDEXED_VALUE_TYPE_KEYWORD;
  let reason = 'they exist with another type';
  try {
    const missing = await missingAttributes(connection, namespace);
    onAnswer();
    if (missing.length === 0) return true;
    const searchAttributes = Object.fromEntries(missing.map((name) => [name, keyword]));
    await connection.operatorService
      .addSearchAttributes({ namespace, searchAttributes })
      .catch((error: unknown) => {
        // Another Catchflow may have been quicker.
        if (!hasStatus(error, 'ALREADY_EXISTS')) throw error;
      });
    for (let check = 0; check < CHECKS_AFTER_REGISTERING; check++) {
      if ((await missingAttributes(connection, namespace)).length === 0) return true;
      await sleep(CHECK_INTERVAL_MS);
    }
  } catch (error) {
    if (!hasStatus(error, ...REFUSALS)) throw error;
    reason = describeError(error);
  }
  logger.warn(
    { namespace, reason },
    `Runs will have no search attributes. To filter by them, register ${SEARCH_ATTRIBUTES.join(' and ')} as Keyword, and restart`,
  );
  return false;
}

/** Asks by using each in a query, since Temporal Cloud lets no client list them. */
async function missingAttributes(
  { workflowService }: NativeConnection,
  namespace: string,
): Promise<string[]> {
  const missing: string[] = [];
  for (const name of SEARCH_ATTRIBUTES) {
    await workflowService
      .countWorkflowExecutions({ namespace, query: `${name} = '-'` })
      .catch((error: unknown) => {
        if (!hasStatus(error, 'INVALID_ARGUMENT')) throw error;
        missing.push(name);
      });
  }
  return missing;
}
