import { execFileSync, spawnSync } from 'node:child_process';
import { chownSync, copyFileSync, mkdirSync, writeFileSync } from 'node:fs';
import { userInfo } from 'node:os';
import { join } from 'node:path';
import { tempDir } from '../../support/cleanup';
import { lastingPort } from '../../support/ports';
import { describeNeeding } from '../../support/tier';
import { findServer, makeCertificate, startDaemon } from './daemon';

const dovecot = findServer('dovecot');
const python = ['/usr/bin/python3', 'python3'].find(
  (program) => spawnSync(program, ['-c', 'import aiosmtpd']).status === 0,
);

export function describeWithMail(title: string, suite: () => void) {
  describeNeeding('Dovecot or aiosmtpd', dovecot !== undefined && python !== undefined, title, suite);
}

/** SMTP by aiosmtpd and IMAP by Dovecot. Any name is a user, with the same password, but `nobody` gets no mail. */
export async function startMail() {
  const [smtpPort, imapPort, imapsPort] = [await lastingPort(), await lastingPort(), await lastingPort()];
  const password = 'mail-password';
  const { cert, key } = makeCertificate();
  const folder = tempDir();
  const [config, script, boxes] = ['dovecot.conf', 'smtp_server.py', 'boxes'].map((name) =>
    join(folder, name),
  );

  // Dovecot will not keep mail as root.
  const isRoot = process.getuid?.() === 0;
  const user = isRoot ? 'nobody' : userInfo().username;
  const id = (flag: string) => execFileSync('id', [flag, user], { encoding: 'utf8' }).trim();
  const asUser = (program: string, args: string[], port: number) =>
    isRoot
      ? startDaemon(
          'setpriv',
          [`--reuid=${user}`, `--regid=${id('-g')}`, '--clear-groups', program, ...args],
          port,
        )
      : startDaemon(program, args, port);
  mkdirSync(boxes);
  if (isRoot) for (const path of [folder, boxes]) chownSync(path, Number(id('-u')), Number(id('-g')));
  copyFileSync(join(__dirname, 'smtp_server.py'), script);

  writeFileSync(
    config,
    `protocols = imap
     listen = 127.0.0.1
     base_dir = ${folder}/run
     state_dir = ${folder}/state
     log_path = /dev/null
     default_internal_user = ${user}
     default_login_user = ${user}
     default_internal_group = ${id('-gn')}
     first_valid_uid = 1
     auth_failure_delay = 0
     mail_location = maildir:${boxes}/%n
     ssl_cert = <${cert}
     ssl_key = <${key}
     passdb {
       driver = static
       args = password=${password}
     }
     userdb {
       driver = static
       args = uid=${id('-u')} gid=${id('-g')} home=${folder}
     }
     service anvil {
       chroot =
       unix_listener anvil-auth-penalty {
         mode = 0
       }
     }
     service imap-login {
       chroot =
       inet_listener imap {
         port = ${imapPort}
       }
       inet_listener imaps {
         port = ${imapsPort}
       }
     }\n`,
  );
  const [smtp, imap] = await Promise.all([
    asUser(python!, [script, String(smtpPort), boxes, cert, key, password], smtpPort),
    asUser(dovecot!, ['-F', '-c', config], imapPort),
  ]);
  return { smtp, imap, imapsPort, password, ca: cert };
}
