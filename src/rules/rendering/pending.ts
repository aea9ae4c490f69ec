/** Thrown to steer a rendering, and never shown. It has no stack trace, which would cost more than most renderings. */
export class Interruption extends Error {
  constructor() {
    const { stackTraceLimit } = Error;
    Error.stackTraceLimit = 0;
    super();
    Error.stackTraceLimit = stackTraceLimit;
  }
}

/**
 * Interrupts a rendering that needs something which is not at hand. It starts over once that is loaded, which keeps
 * the usual rendering synchronous, and so several times cheaper.
 */
export class Pending extends Interruption {
  constructor(readonly loading: Promise<unknown>) {
    super();
  }
}
