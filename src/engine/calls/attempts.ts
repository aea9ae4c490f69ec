import { LONGEST_DURATION } from '../duration';
import { ask, type Work } from '../effects';
import type { Command } from '../flow';
import type { Scope } from '../run';
import type { Call } from '../state';

// Whether a command's result is a failure, and whether and when the command is tried again.

/** `scope` has the result as `Event`. A step has none, and none of the keys that need one. */
export function* meetsFailIf({ failIf }: Command, scope: Scope | undefined): Work<boolean> {
  if (failIf === undefined || !scope) return false;
  return (yield* ask('condition', { template: failIf, scope })).holds;
}

/** The pause before the next attempt. Undefined if there is to be none. */
export function* delayAfterFailure(
  { retry, failIf }: Command,
  call: Call,
  { position, timedOut }: { position: number; timedOut?: true },
  scope: Scope | undefined,
): Work<number | undefined> {
  if (!retry || call.attempt >= retry.attempts) return undefined;
  let delay = call.delay ?? 0;
  const newKey = retry.backoff ?? retry.maxDelay ?? retry.if ?? failIf;
  // A flow that release 0.1.0 could read keeps its meaning, whatever its results' payloads hold.
  if (!scope || (newKey === undefined && !scope.edition)) return delay;

  if (!timedOut && retry.if !== undefined) {
    if (!(yield* ask('condition', { template: retry.if, scope })).holds) return undefined;
  }
  const { backoff = 1, maxDelay = LONGEST_DURATION } = retry;
  const longest =
    typeof maxDelay === 'number'
      ? maxDelay
      : (yield* ask('duration', { template: maxDelay, scope })).milliseconds;
  delay = delay && Math.min(Math.round(delay * backoff ** (call.attempt - 1)), longest);
  return timedOut ? delay : Math.max(delay, (yield* ask('retryAfter', { position })).milliseconds ?? 0);
}
