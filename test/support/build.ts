import { execFile } from 'node:child_process';
import { join } from 'node:path';
import { promisify } from 'node:util';

export const ROOT = join(__dirname, '../..');

let building: Promise<unknown> | undefined;

async function built(file: string) {
  await (building ??= promisify(execFile)(process.execPath, [join(ROOT, 'scripts/build.js')]));
  return join(ROOT, 'dist', file);
}

/** The `catchflow` command, built first if it is stale. */
export const builtCommand = () => built('src/main.js');

/** For `Worker.create({ workflowBundle })`. Temporal's bundler cannot run inside Jest. */
export const workflowBundle = async () => ({ codePath: await built('workflow-bundle.js') });
