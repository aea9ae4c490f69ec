import { mkdtempSync, realpathSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';

declare const cleanups: (() => unknown)[];

/** Runs after the test file's last `afterAll`, whether or not its tests passed. */
export function atEndOfFile(cleanup: () => unknown) {
  cleanups.push(cleanup);
}

/** An empty folder, removed at the end of the test file. */
export function tempDir() {
  const folder = realpathSync(mkdtempSync(join(tmpdir(), 'catchflow-test-')));
  atEndOfFile(() => rmSync(folder, { recursive: true, force: true, maxRetries: 5 }));
  return folder;
}
