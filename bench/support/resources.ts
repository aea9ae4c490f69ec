import { execFileSync } from 'node:child_process';
import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import type { TestServer } from '../../test/support/server';
import { openSqlite } from '../../test/support/sqlite';

export function residentMegabytes({ process: { child } }: TestServer) {
  return Number(execFileSync('ps', ['-o', 'rss=', '-p', String(child.pid)], { encoding: 'utf8' })) / 1024;
}

/** Linux only. */
export function openFiles({ process: { child } }: TestServer) {
  return readdirSync(`/proc/${child.pid}/fd`).length;
}

/** The size of each database as of its last commit, whether or not that has left the write-ahead log. */
export function databaseBytes({ dataDir }: TestServer) {
  const sizeOf = (name: string) => {
    const file = openSqlite(join(dataDir, name), { readonly: true });
    const bytes =
      Number(file.pragma('page_count', { simple: true })) *
      Number(file.pragma('page_size', { simple: true }));
    file.close();
    return bytes;
  };
  return { ours: sizeOf('catchflow.db'), temporal: sizeOf('temporal.db') };
}
