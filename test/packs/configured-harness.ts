import { mkdirSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import type { Api } from '../support/api';
import { tempDir } from '../support/cleanup';
import { eventually } from '../support/eventually';
import { commander } from './harness';

interface Surroundings {
  /** By name. Each is a file, so that a test can replace it with `setSecret`. */
  secrets?: Record<string, string>;
  /** By their paths, relative to the packs file. */
  files?: Record<string, string | Buffer>;
}

/** Writes a packs file, from YAML text or an object. Give `env` to `startServer` or `runPack`. */
export function writePacksFile(content: string | object, { secrets = {}, files = {} }: Surroundings = {}) {
  const folder = tempDir();
  const secretsDir = tempDir();
  const path = join(folder, 'catchflow.packs.yaml');
  writeFileSync(path, typeof content === 'string' ? content : JSON.stringify(content, null, 2));
  for (const [name, bytes] of Object.entries(files)) {
    mkdirSync(dirname(join(folder, name)), { recursive: true });
    writeFileSync(join(folder, name), bytes, { mode: 0o600 });
  }
  const setSecret = (name: string, value: string) => writeFileSync(join(secretsDir, name), value);
  for (const [name, value] of Object.entries(secrets)) setSecret(name, value);
  return { folder, path, setSecret, env: { CATCHFLOW_PACKS_FILE: path, CATCHFLOW_SECRETS_DIR: secretsDir } };
}

/** Gives a function that has a flow send any command of the pack, and waits for the result. */
export function callerOf(api: Api, packName: string) {
  const commanders = new Map<string, ReturnType<typeof commander>>();
  return async (command: string, input: unknown = {}) => {
    if (!commanders.has(command)) commanders.set(command, commander(api, packName, command));
    return (await commanders.get(command)!)(input);
  };
}

/** Waits for the pack's status, and gives the pack, with its `reason` and its `commands`. */
export function untilPack(api: Api, id: string, status: 'live' | 'down') {
  return eventually(async () => {
    const pack = await api.get(`/v1/packs/${encodeURIComponent(id)}`);
    expect({ status: pack.status, reason: pack.reason }).toMatchObject({ status });
    return pack;
  });
}

/** The lines of one metric. */
export async function metricLines(api: Api, name: string, headers = {}) {
  const { text } = await api.expectStatus([200], 'GET', '/metrics', undefined, headers);
  return text.split('\n').filter((line) => line.startsWith(name));
}
