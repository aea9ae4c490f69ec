import { createHash } from 'node:crypto';

/** An idempotency key from an outside system's ids, which may hold what a header cannot. */
export function eventKey(...ids: string[]): string {
  return createHash('sha256').update(JSON.stringify(ids)).digest('base64url');
}
