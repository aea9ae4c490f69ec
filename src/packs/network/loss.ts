/** The end of one connection, for libraries that tell of it by events. The first cause counts. */
export class Loss {
  /** Rejects with the cause. */
  readonly happened: Promise<never>;
  report: (cause: unknown) => void = () => undefined;

  /** `signal` counts as a cause. */
  constructor(signal: AbortSignal) {
    const abort = (): void => this.report(signal.reason);
    this.happened = new Promise((_resolve, reject) => (this.report = reject));
    this.happened.catch(() => signal.removeEventListener('abort', abort));
    signal.addEventListener('abort', abort);
    if (signal.aborted) abort();
  }

  /** Gives up on a step that the loss would leave pending. Each call holds on to its step, so it is not for loops. */
  during<Value>(step: Promise<Value>): Promise<Value> {
    return Promise.race([step, this.happened]);
  }
}
