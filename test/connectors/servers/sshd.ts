import { execFileSync } from 'node:child_process';
import { readFileSync, writeFileSync } from 'node:fs';
import { userInfo } from 'node:os';
import { join } from 'node:path';
import { tempDir } from '../../support/cleanup';
import { lastingPort } from '../../support/ports';
import { describeNeeding } from '../../support/tier';
import { findServer, startDaemon } from './daemon';

const sshd = findServer('sshd');

export function describeWithSshd(title: string, suite: () => void) {
  describeNeeding('OpenSSH', sshd !== undefined, title, suite);
}

export function makeKey() {
  const file = join(tempDir(), 'key');
  execFileSync('ssh-keygen', ['-q', '-t', 'ed25519', '-N', '', '-f', file]);
  return { file, private: readFileSync(file, 'utf8'), public: readFileSync(`${file}.pub`, 'utf8') };
}

/** An sshd that lets in only the current user, and only with a key that is made for it. */
export async function startSshd() {
  const port = await lastingPort();
  const [hostKey, userKey] = [makeKey(), makeKey()];
  const user = userInfo().username;
  const config = join(tempDir(), 'sshd_config');
  writeFileSync(
    config,
    `ListenAddress 127.0.0.1:${port}
     HostKey ${hostKey.file}
     AuthorizedKeysFile ${userKey.file}.pub
     AllowUsers ${user}
     AuthenticationMethods publickey
     PermitUserRC no
     DisableForwarding yes
     StrictModes no
     UsePAM no
     PidFile none\n`,
  );

  function knownHostsWith(publicKey: string) {
    const file = join(tempDir(), 'known hosts');
    writeFileSync(file, `[127.0.0.1]:${port} ${publicKey}`);
    return file;
  }

  const daemon = await startDaemon(sshd!, ['-D', '-e', '-f', config], port);
  return {
    ...daemon,
    user,
    key: userKey.private,
    knownHosts: knownHostsWith(hostKey.public),
    knownHostsWith,
  };
}
