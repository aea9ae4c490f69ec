const { availableParallelism } = require('node:os');
const swcOptions = require('./scripts/swc-options');

module.exports = {
  roots: ['<rootDir>/test'],
  testMatch: ['**/*.test.ts'],
  testEnvironment: '<rootDir>/test/support/environment.js',
  // Tests wait for conditions, so this only bounds a failure. It has to hold on a busy machine.
  testTimeout: 120_000,
  // Many test files run a server and a Temporal of their own.
  maxWorkers: Math.max(2, Math.min(6, Math.floor(availableParallelism() / 2))),
  transform: { '^.+\\.[tj]s$': ['@swc/jest', structuredClone(swcOptions)] },
  // These ship only as ES modules, which Jest cannot require.
  transformIgnorePatterns: ['/node_modules/(?!(jose|temporal-polyfill|temporal-utils)/)'],
};
