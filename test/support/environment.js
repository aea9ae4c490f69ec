const { TestEnvironment } = require('jest-environment-node');

const SIGNALS = ['SIGINT', 'SIGTERM'];
const LONGEST_INTERRUPTED_CLEANUP_MS = 10_000;

/** Runs what `atEndOfFile` was given, last first, after the test file's own hooks. */
module.exports = class extends TestEnvironment {
  async setup() {
    await super.setup();
    this.global.cleanups = [];
    for (const signal of SIGNALS) process.on(signal, this.interrupt);
  }

  async teardown() {
    for (const signal of SIGNALS) process.off(signal, this.interrupt);
    await super.teardown();
  }

  async handleTestEvent({ name }, state) {
    if (name === 'run_finish') state.unhandledErrors.push(...(await this.cleanUp()));
  }

  /** The servers that tests start have process groups of their own, which Ctrl-C does not reach. */
  interrupt = () => {
    const exit = () => process.exit(130);
    setTimeout(exit, LONGEST_INTERRUPTED_CLEANUP_MS);
    void this.cleanUp().then(exit);
  };

  /** Gives the errors. A test that is still running may add cleanups meanwhile. */
  cleanUp() {
    return (this.cleaning ??= (async () => {
      const errors = [];
      for (let cleanup; (cleanup = this.global.cleanups.pop());) {
        try {
          await cleanup();
        } catch (error) {
          errors.push(error);
        }
      }
      return errors;
    })());
  }
};
