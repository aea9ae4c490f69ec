import { mkdtemp, readFile, rm, writeFile } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { CommandFailure } from '../command-failure';
import { explain } from '../network/explain';
import type { Config, Ssh } from './config';
import { type Finished, finish, type Limits, signalGroup, start } from './process';

export interface Host extends Omit<Ssh, 'knownHosts'> {
  /** The file's text. */
  knownHosts: string;
}

/** The host could not be reached, or would not let us in. */
export class SshFailure extends CommandFailure {}

const SSH_FAILED = 255;
const HANG_UP_MS = 800;
const OPTIONS = [
  'BatchMode=yes',
  'StrictHostKeyChecking=yes',
  'UserKnownHostsFile=known_hosts',
  'GlobalKnownHostsFile=/dev/null',
  'UpdateHostKeys=no',
  'IdentityFile=key',
  'IdentitiesOnly=yes',
  'IdentityAgent=none',
  'ConnectTimeout=10',
  'ServerAliveInterval=15',
  'LogLevel=ERROR',
];

/** Runs a command through the system's `ssh`, which reads none of the user's own configuration or keys. */
export async function runOverSsh(
  host: Host,
  line: string[],
  options: Pick<Config, 'cwd' | 'env'>,
  limits: Limits,
): Promise<Finished> {
  // Only this user can enter it. ssh takes a key from nothing but a file.
  const folder = await mkdtemp(join(tmpdir(), 'catchflow-ssh-'));
  try {
    await writeFile(join(folder, 'key'), `${host.key.trim().replaceAll('\r', '')}\n`, { mode: 0o600 });
    await writeFile(join(folder, 'known_hosts'), host.knownHosts);
    const flags = ['-F', '/dev/null', '-E', 'log', '-T', ...OPTIONS.flatMap((option) => ['-o', option])];
    const target = ['-p', String(host.port), '-l', host.user, '--', host.host];
    const child = start(['ssh', ...flags, ...target, 'sh'], { cwd: folder });
    child.stdin.write(remoteScript(line, options));
    const finished = await finish(child, limits, async (closed) => {
      child.stdin.end();
      await Promise.race([closed, sleep(HANG_UP_MS)]);
      signalGroup(child, 'SIGKILL');
    }).catch((error: unknown) => {
      throw explain('ssh cannot be started', error, "Install OpenSSH's client where the pack runs.");
    });
    if (finished.code !== SSH_FAILED) return finished;
    // A command may exit with that code too, but only ssh writes to the log.
    const log = (await readFile(join(folder, 'log'), 'utf8')).trim();
    if (log === '') return finished;
    throw new SshFailure(describeLog(log, host));
  } finally {
    await rm(folder, { recursive: true, force: true });
  }
}

/**
 * What the remote `sh` reads on its input, so no value passes through the account's own shell or shows in `ps`.
 *
 * sshd leaves a command running when its client goes. So a watchdog waits for the input to close, and then ends the
 * session's process group. The two `cat`s keep it on guard for as long as any child holds the command's output.
 */
function remoteScript(line: string[], { cwd, env }: Pick<Config, 'cwd' | 'env'>): string {
  const steps = [
    ...(cwd ? [`cd -- ${quote(cwd)}`] : []),
    ...Object.entries(env).map(([name, value]) => `export ${name}=${quote(value)}`),
    `exec ${line.map(quote).join(' ')}`,
  ];
  return `{
    run() (${steps.join(' && ')})
    exec 3<&0 6>&1 </dev/null
    (trap '' TERM; read -r _ <&3; kill -s TERM 0; sleep 1; kill -s KILL 0) >/dev/null 2>&1 6>&- &
    code=$({ { { run 3<&- 4>&- 5>&- 6>&-; echo $? >&4; } 2>&1 >&5 | cat >&2; } 5>&1 | cat >&6; } 4>&1)
    kill -s KILL $!
    exit "$code"
  }\n`;
}

function quote(word: string): string {
  return `'${word.replaceAll("'", "'\\''")}'`;
}

function describeLog(log: string, { host, port, user }: Host): string {
  if (log.includes('Host key verification failed')) {
    const cause = log.includes('HAS CHANGED') ? 'is not the one in knownHosts' : 'is not in knownHosts';
    return `The host key of ${host} ${cause}, so nothing was run. If you can confirm the key that "ssh-keyscan -p ${port} ${host}" prints, put it there.`;
  }
  if (log.includes('Load key'))
    return 'ssh.key is not a private key. Give the whole text of one that has no passphrase.';
  if (log.includes('Permission denied')) {
    return `${host} does not let ${user} in with ssh.key. Add its public key to that account's authorized_keys.`;
  }
  const cause = log
    .split(/\r?\n/)
    .at(-1)
    ?.replace(/^ssh: |\.$/g, '');
  return `The connection to ${host} failed: ${cause}. Check ssh.host and ssh.port, and that sshd is running.`;
}
