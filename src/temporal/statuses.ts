import { isGrpcServiceError } from '@temporalio/client';

/** gRPC's statuses, each at its number. */
const STATUSES = [
  'OK',
  'CANCELLED',
  'UNKNOWN',
  'INVALID_ARGUMENT',
  'DEADLINE_EXCEEDED',
  'NOT_FOUND',
  'ALREADY_EXISTS',
  'PERMISSION_DENIED',
  'RESOURCE_EXHAUSTED',
  'FAILED_PRECONDITION',
  'ABORTED',
  'OUT_OF_RANGE',
  'UNIMPLEMENTED',
  'INTERNAL',
  'UNAVAILABLE',
  'DATA_LOSS',
  'UNAUTHENTICATED',
] as const;

export type Status = (typeof STATUSES)[number];

/** The status of a failed call, which the SDK may have wrapped in errors of its own. */
export function statusOf(error: unknown): Status | undefined {
  if (isGrpcServiceError(error)) return STATUSES[error.code];
  return typeof error === 'object' && error !== null && 'cause' in error ? statusOf(error.cause) : undefined;
}

export function hasStatus(error: unknown, ...statuses: Status[]): boolean {
  return statuses.some((status) => status === statusOf(error));
}

/** Whether Temporal failed to answer, as opposed to refusing this one call. A broken connection can be `UNKNOWN`. */
export function isOutage(error: unknown): boolean {
  return (
    statusOf(error) === undefined ||
    hasStatus(error, 'UNAVAILABLE', 'DEADLINE_EXCEEDED', 'CANCELLED', 'UNKNOWN')
  );
}
