/**
 * Interrupts a rendering that needs something which is not at hand. It starts over once that is loaded, which keeps
 * the usual rendering synchronous, and so several times cheaper.
 */
export class Pending extends Error {
  constructor(readonly loading: Promise<unknown>) {
    super();
  }
}
