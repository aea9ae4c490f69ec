const { TestEnvironment } = require('jest-environment-node');

/** Runs what `atEndOfFile` was given, last first, after the test file's own hooks. */
module.exports = class extends TestEnvironment {
  async setup() {
    await super.setup();
    this.global.cleanups = [];
  }

  async handleTestEvent({ name }, state) {
    if (name !== 'run_finish') return;
    for (const cleanup of this.global.cleanups.splice(0).reverse()) {
      try {
        await cleanup();
      } catch (error) {
        state.unhandledErrors.push(error);
      }
    }
  }
};
