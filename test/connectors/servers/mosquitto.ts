import { execFileSync } from 'node:child_process';
import { writeFileSync } from 'node:fs';
import { userInfo } from 'node:os';
import { join } from 'node:path';
import { tempDir } from '../../support/cleanup';
import { lastingPort } from '../../support/ports';
import { describeNeeding } from '../../support/tier';
import { findServer, makeCertificate, startDaemon } from './daemon';

const mosquitto = findServer('mosquitto');

export function describeWithMosquitto(title: string, suite: () => void) {
  describeNeeding('Mosquitto', mosquitto !== undefined, title, suite);
}

/** It keeps sessions through a `stop`. The user `reader` may not publish, and anonymous clients may do anything. */
export async function startMosquitto() {
  const [port, tlsPort] = [await lastingPort(), await lastingPort()];
  const { cert, key } = makeCertificate();
  const folder = tempDir();
  const [config, passwords, rights] = ['mosquitto.conf', 'passwords', 'rights'].map((name) =>
    join(folder, name),
  );
  const reader = { user: 'reader', password: 'mqtt-p@ss:word' };
  execFileSync('mosquitto_passwd', ['-b', '-c', passwords, reader.user, reader.password]);
  writeFileSync(rights, 'topic readwrite #\nuser reader\ntopic read #\n');
  const lines = [
    `user ${userInfo().username}`,
    'allow_anonymous true',
    `password_file ${passwords}`,
    `acl_file ${rights}`,
    'persistence true',
    `persistence_location ${folder}/`,
    'max_queued_messages 0',
    `listener ${tlsPort} 127.0.0.1`,
    `certfile ${cert}`,
    `keyfile ${key}`,
    `listener ${port} 127.0.0.1`,
  ];
  writeFileSync(config, `${lines.join('\n')}\n`);
  const daemon = await startDaemon(mosquitto!, ['-c', config], port);
  return {
    ...daemon,
    url: `mqtt://127.0.0.1:${port}`,
    tlsUrl: `mqtts://127.0.0.1:${tlsPort}`,
    ca: cert,
    reader,
  };
}
