import type { Command } from 'commander';

export interface CommandEntry {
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
  pack: {
    summary: 'Run a built-in pack as its own process',
    load: () => import('./commands/pack.js'),
  },
};
