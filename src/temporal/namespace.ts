import { setTimeout as sleep } from 'node:timers/promises';
import { isGrpcServiceError } from '@temporalio/client';
import { google, temporal } from '@temporalio/proto';
import type { NativeConnection } from '@temporalio/worker';
import { describeError, type Logger } from '../logging';
import { SEARCH_ATTRIBUTES } from './search-attributes';

/** The gRPC statuses with which a service says no, as opposed to failing to answer. */
export const REFUSALS = {
  invalidArgument: 3,
  notFound: 5,
  alreadyExists: 6,
  permissionDenied: 7,
  unimplemented: 12,
  unauthenticated: 16,
};

export function hasStatus(error: unknown, ...statuses: number[]): boolean {
  return isGrpcServiceError(error) && statuses.includes(error.code);
}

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

/** Registers those that are missing. Gives false where the service does not let us: runs then go without. */
export async function ensureSearchAttributes(
  connection: NativeConnection,
  namespace: string,
  logger: Logger,
): Promise<boolean> {
  const keyword = temporal.api.enums.v1.IndexedValueType.INDEXED_VALUE_TYPE_KEYWORD;
  let reason = 'they exist with another type';
  try {
    const missing = await missingAttributes(connection, namespace);
    if (missing.length === 0) return true;
    const searchAttributes = Object.fromEntries(missing.map((name) => [name, keyword]));
    await connection.operatorService
      .addSearchAttributes({ namespace, searchAttributes })
      .catch((error: unknown) => {
        // Another Catchflow may have been quicker.
        if (!hasStatus(error, REFUSALS.alreadyExists)) throw error;
      });
    for (let check = 0; check < CHECKS_AFTER_REGISTERING; check++) {
      if ((await missingAttributes(connection, namespace)).length === 0) return true;
      await sleep(CHECK_INTERVAL_MS);
    }
  } catch (error) {
    if (!hasStatus(error, ...Object.values(REFUSALS))) throw error;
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
        if (!hasStatus(error, REFUSALS.invalidArgument)) throw error;
        missing.push(name);
      });
  }
  return missing;
}
