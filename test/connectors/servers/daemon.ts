import { execFileSync } from 'node:child_process';
import { chmodSync } from 'node:fs';
import { join } from 'node:path';
import { tempDir } from '../../support/cleanup';
import { spawnProgram } from '../../support/command';
import { eventually } from '../../support/eventually';
import { isListening } from '../../support/server';
import { findProgram } from '../../support/tier';

/** Systems keep their servers off an ordinary user's PATH. */
export const findServer = (name: string) =>
  findProgram([name], ['/usr/sbin', '/usr/local/sbin', '/opt/homebrew/sbin']);

/** A server that listens on a loopback port, and that a test may take away and bring back. */
export async function startDaemon(program: string, args: string[], port: number) {
  let running: ReturnType<typeof spawnProgram>;

  async function start() {
    const { seen } = (running = spawnProgram(program, args));
    await eventually(() => seen.ended || isListening(`127.0.0.1:${port}`), { timeoutMs: 110_000 });
    if (seen.ended) throw new Error(`${program} did not come up. It printed:\n${seen.output}`);
  }

  async function stop() {
    running.signalGroup('SIGTERM');
    await running.exited;
  }

  await start();
  return { port, start, stop, kill: () => running.killGroup(), output: () => running.seen.output };
}

/** The files of a certificate for 127.0.0.1 that is its own authority. Any user can read them. */
export function makeCertificate() {
  const folder = tempDir();
  const [cert, key] = [join(folder, 'cert.pem'), join(folder, 'key.pem')];
  const request = 'req -x509 -newkey ec -pkeyopt ec_paramgen_curve:prime256v1 -nodes -days 2 -subj /CN=test';
  const names = ['-addext', 'subjectAltName=IP:127.0.0.1'];
  execFileSync('openssl', [...request.split(' '), ...names, '-out', cert, '-keyout', key], { stdio: 'pipe' });
  chmodSync(folder, 0o755);
  chmodSync(key, 0o644);
  return { cert, key };
}
