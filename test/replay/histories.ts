import { mkdirSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { type History, historyFromJSON, historyToJSON } from '@temporalio/common/lib/proto-utils';

/** It has a folder for each version of Catchflow. A released version's histories stay as they are. */
export const HISTORIES = join(__dirname, 'histories');

/** They name the machine or its files, or are bulk that a replay does not read. */
const LEFT_OUT = new Set([
  'identity',
  'stackTrace',
  'binaryChecksum',
  'workerVersion',
  'taskId',
  'requestId',
  'prevAutoResetPoints',
]);

/** Writes one event to a line. */
export function writeHistory(file: string, history: History) {
  const { events } = JSON.parse(historyToJSON(history), (key, value) => {
    if (LEFT_OUT.has(key)) return undefined;
    // A worker's own queue is named after its process and host.
    return key === 'taskQueue' ? { name: 'catchflow' } : value;
  });
  mkdirSync(dirname(file), { recursive: true });
  writeFileSync(file, events.map((event: object) => `${JSON.stringify(event)}\n`).join(''));
}

export function historyNames() {
  return readdirSync(HISTORIES).flatMap((version) =>
    readdirSync(join(HISTORIES, version)).map((file) => `${version}/${file}`),
  );
}

export function readHistory(name: string) {
  const lines = readFileSync(join(HISTORIES, name), 'utf8').trimEnd().split('\n');
  return historyFromJSON({ events: lines.map((line) => JSON.parse(line)) });
}
