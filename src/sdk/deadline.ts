/**
 * Runs `work` under a signal that follows `parents` and also aborts after `timeoutMs`. `AbortSignal.any` would
 * leave a trace on a long-lived parent at each call.
 */
export async function withDeadline<T>(
  parents: (AbortSignal | undefined)[],
  timeoutMs: number | undefined,
  work: (signal: AbortSignal) => Promise<T>,
): Promise<T> {
  const controller = new AbortController();
  const follow = (): void => controller.abort(parents.find((parent) => parent?.aborted)?.reason);
  const expire = (ms: number): void => controller.abort(new Error(`no answer in ${ms / 1000} s`));
  const timer = timeoutMs === undefined ? undefined : setTimeout(expire, timeoutMs, timeoutMs);
  for (const parent of parents) {
    if (parent?.aborted) follow();
    parent?.addEventListener('abort', follow);
  }
  try {
    controller.signal.throwIfAborted();
    return await work(controller.signal);
  } catch (error) {
    throw controller.signal.aborted ? controller.signal.reason : error;
  } finally {
    clearTimeout(timer);
    for (const parent of parents) parent?.removeEventListener('abort', follow);
  }
}

/** Settles as `work` does, or rejects as soon as `signal` aborts. */
export function unlessAborted<T>(signal: AbortSignal, work: Promise<T>): Promise<T> {
  return new Promise((resolve, reject) => {
    const abort = (): void => reject(signal.reason as Error);
    if (signal.aborted) abort();
    signal.addEventListener('abort', abort);
    void work.then(resolve, reject).finally(() => signal.removeEventListener('abort', abort));
  });
}
