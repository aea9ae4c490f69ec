import { spawn } from 'node:child_process';
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { atEndOfFile, tempDir } from '../support/cleanup';
import { eventually } from '../support/eventually';
import { lastingPort } from '../support/ports';
import { isListening } from '../support/server';
import { describeNeeding, findProgram } from '../support/tier';

const nginx = findProgram(['nginx'], ['/usr/sbin']);

export function describeWithNginx(title: string, suite: () => void) {
  describeNeeding('nginx', nginx !== undefined, title, suite);
}

/** A real nginx, set up by the manual's example. `env` puts a server behind it, at `url`. */
export async function startNginx({ strips }: { strips: boolean }) {
  const [port, upstream] = [await lastingPort(), await lastingPort()];
  const manual = readFileSync(join(__dirname, '../../docs/reverse-proxy.md'), 'utf8');
  const example = /```nginx\n(.*?)```/s.exec(manual)![1]!;
  const locations = (
    strips ? example.replace(':8080;', ':8080/;').replace(':8080;', ':8080/ask/;') : example
  ).replaceAll(':8080', `:${upstream}`);
  const folder = tempDir();
  const temporary = ['client_body', 'proxy', 'fastcgi', 'uwsgi', 'scgi'].map(
    (use) => `${use}_temp_path ${use};`,
  );
  writeFileSync(
    join(folder, 'nginx.conf'),
    `daemon off; master_process off; pid nginx.pid; events {}
    http { access_log off; ${temporary.join(' ')} server { listen 127.0.0.1:${port}; ${locations} } }`,
  );
  const child = spawn(nginx!, ['-p', folder, '-c', 'nginx.conf', '-e', 'stderr']);
  atEndOfFile(() => child.kill());
  let output = '';
  child.stderr.on('data', (text) => (output += text));
  await eventually(async () => child.exitCode !== null || isListening(`127.0.0.1:${port}`));
  if (child.exitCode !== null) throw new Error(`nginx did not come up:\n${output}`);

  const url = `http://127.0.0.1:${port}/catchflow`;
  return { url, env: { CATCHFLOW_PUBLIC_URL: url, CATCHFLOW_PORT: String(upstream) } };
}
