import type { Command } from 'commander';

interface CommandEntry {
  summary: string;
  /** The command's file. Its `define` adds the arguments, options and action. */
  load(): Promise<{ define(command: Command): void }>;
}

/** Only the command that was asked for is loaded, so that an offline tool never pays for the server's code. */
export const COMMANDS: Record<string, CommandEntry> = {
  serve: {
    summary: 'Run the API, the worker and, unless TEMPORAL_ADDRESS is set, an embedded Temporal',
    load: () => import('./commands/serve.js'),
  },
  gateway: {
    summary: 'Run only the API, on PostgreSQL and your own Temporal',
    load: () => import('./commands/gateway.js'),
  },
  worker: {
    summary: 'Run only the worker, on PostgreSQL and your own Temporal',
    load: () => import('./commands/worker.js'),
  },
  backup: {
    summary: 'Copy the data folder of a stopped server',
    load: () => import('./commands/backup.js'),
  },
  restore: {
    summary: 'Fill an empty data folder from a backup',
    load: () => import('./commands/restore.js'),
  },
  pack: {
    summary: 'Run a built-in pack as its own process',
    load: () => import('./commands/pack.js'),
  },
  init: {
    summary: 'Write a first flow, its test and editor set-up',
    load: () => import('./commands/init.js'),
  },
  validate: {
    summary: 'Check flows and their tests, as an upload would',
    load: () => import('./commands/validate.js'),
  },
  test: {
    summary: 'Run the tests of flows, with no server and on a virtual clock',
    load: () => import('./commands/test.js'),
  },
  render: {
    summary: 'Render a template against a sample event',
    load: () => import('./commands/render.js'),
  },
  diagram: {
    summary: 'Draw a flow as a Mermaid flowchart',
    load: () => import('./commands/diagram.js'),
  },
  apply: {
    summary: 'Check flow files, then upload those that changed',
    load: () => import('./commands/apply.js'),
  },
  flows: {
    summary: "List, get or delete a server's flows",
    load: () => import('./commands/flows.js'),
  },
  packs: {
    summary: "List, get or delete a server's packs",
    load: () => import('./commands/packs.js'),
  },
  datastore: {
    summary: 'List, get, put or delete datastore items',
    load: () => import('./commands/datastore.js'),
  },
  send: {
    summary: 'Send an event as a pack',
    load: () => import('./commands/send.js'),
  },
  start: {
    summary: 'Start a run of a script flow',
    load: () => import('./commands/start.js'),
  },
  runs: {
    summary: 'List runs, newest first',
    load: () => import('./commands/runs.js'),
  },
  show: {
    summary: "Show a run's timeline, and what it waits for",
    load: () => import('./commands/show.js'),
  },
  cancel: {
    summary: 'Cancel runs, with their children',
    load: () => import('./commands/cancel.js'),
  },
  events: {
    summary: 'List recent events and results, or show one',
    load: () => import('./commands/events.js'),
  },
  explain: {
    summary: 'Say why an event did or did not start or wake each flow',
    load: () => import('./commands/explain.js'),
  },
  import: {
    summary: 'Copy flows, packs and datastore items from a running Flyte',
    load: () => import('./commands/import.js'),
  },
};
