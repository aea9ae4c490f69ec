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
    summary: 'Run a built-in or configured pack as its own process',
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
  backtest: {
    summary: 'Show what drafts would have done with the kept events',
    load: () => import('./commands/backtest.js'),
  },
  flows: {
    summary: "List, get or delete a server's flows, and restore their versions",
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
    load: () => import('./commands/operating/send.js'),
  },
  start: {
    summary: 'Start a run by hand',
    load: () => import('./commands/operating/start.js'),
  },
  runs: {
    summary: 'List or search runs, newest first',
    load: () => import('./commands/operating/runs.js'),
  },
  show: {
    summary: "Show a run's timeline, and what it waits for",
    load: () => import('./commands/operating/show.js'),
  },
  cancel: {
    summary: 'Cancel runs, with their children',
    load: () => import('./commands/operating/cancel.js'),
  },
  retry: {
    summary: 'Go on from where a run failed',
    load: () => import('./commands/operating/retry.js'),
  },
  rerun: {
    summary: 'Run a run again from the start',
    load: () => import('./commands/operating/rerun.js'),
  },
  bulk: {
    summary: 'Cancel, retry or rerun all runs that fit a filter',
    load: () => import('./commands/operating/bulk.js'),
  },
  pause: {
    summary: "Hold a flow's new runs",
    load: () => import('./commands/operating/pause.js'),
  },
  resume: {
    summary: "End a flow's pause",
    load: () => import('./commands/operating/resume.js'),
  },
  actions: {
    summary: 'List the commands that were taken and not answered',
    load: () => import('./commands/operating/actions.js'),
  },
  answer: {
    summary: "Give a command's result by hand",
    load: () => import('./commands/operating/answer.js'),
  },
  questions: {
    summary: 'List or answer the questions that runs have asked',
    load: () => import('./commands/operating/questions.js'),
  },
  events: {
    summary: 'List recent events and results, or show one',
    load: () => import('./commands/operating/events.js'),
  },
  explain: {
    summary: 'Say why an event did or did not start or wake each flow',
    load: () => import('./commands/operating/explain.js'),
  },
  activity: {
    summary: 'List who did what',
    load: () => import('./commands/operating/activity.js'),
  },
  tokens: {
    summary: 'List, make or revoke named tokens',
    load: () => import('./commands/operating/tokens.js'),
  },
  import: {
    summary: 'Copy flows, packs and datastore items from a running Flyte',
    load: () => import('./commands/import.js'),
  },
};
