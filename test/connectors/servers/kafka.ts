import { execFile, fork } from 'node:child_process';
import { randomBytes } from 'node:crypto';
import { once } from 'node:events';
import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { homedir } from 'node:os';
import { join } from 'node:path';
import { promisify } from 'node:util';
import { atEndOfFile, tempDir } from '../../support/cleanup';
import { lastingPort } from '../../support/ports';
import { describeNeeding, findProgram } from '../../support/tier';
import { makeCertificate, startDaemon } from './daemon';

/** `.ci/install-pack-servers` puts them here. */
const JARS = join(process.env.XDG_CACHE_HOME || join(homedir(), '.cache'), 'catchflow/test-kafka');
const JAVA = ['-Xmx400m', '-XX:TieredStopAtLevel=1', '-XX:+UseSerialGC', '-cp', `${JARS}/*`];
const java = findProgram(['java']);

export function describeWithKafka(title: string, suite: () => void) {
  describeNeeding('Kafka', java !== undefined && existsSync(join(JARS, 'pom.xml')), title, suite);
}

/** One broker that is its own controller. It has a plain listener, and one with TLS and a password. */
export async function startKafka() {
  const [port, securePort, controllerPort] = [await lastingPort(), await lastingPort(), await lastingPort()];
  const [broker, secureBroker] = [`127.0.0.1:${port}`, `127.0.0.1:${securePort}`];
  const login = { user: 'flows', password: 'kafka-password' };
  const { cert, key } = makeCertificate();
  const folder = tempDir();
  const [config, keystore] = [join(folder, 'server.properties'), join(folder, 'keystore.pem')];
  writeFileSync(keystore, readFileSync(key, 'utf8') + readFileSync(cert, 'utf8'));
  const listeners = `PLAINTEXT://${broker},SASL_SSL://${secureBroker},CONTROLLER://127.0.0.1:${controllerPort}`;
  writeFileSync(
    config,
    `process.roles=broker,controller
     node.id=1
     controller.quorum.voters=1@127.0.0.1:${controllerPort}
     controller.listener.names=CONTROLLER
     listener.security.protocol.map=PLAINTEXT:PLAINTEXT,SASL_SSL:SASL_SSL,CONTROLLER:PLAINTEXT
     listeners=${listeners}
     advertised.listeners=${listeners}
     ssl.keystore.type=PEM
     ssl.keystore.location=${keystore}
     sasl.enabled.mechanisms=PLAIN
     listener.name.sasl_ssl.plain.sasl.jaas.config=org.apache.kafka.common.security.plain.PlainLoginModule required user_${login.user}="${login.password}";
     log.dirs=${folder}/data
     log.cleaner.enable=false
     auto.create.topics.enable=false
     offsets.topic.replication.factor=1
     offsets.topic.num.partitions=1
     transaction.state.log.replication.factor=1
     transaction.state.log.min.isr=1
     transaction.state.log.num.partitions=1
     group.initial.rebalance.delay.ms=0\n`,
  );
  const cluster = `--cluster-id=${randomBytes(16).toString('base64url')}`;
  await promisify(execFile)(java!, [...JAVA, 'kafka.tools.StorageTool', 'format', cluster, '-c', config]);
  const daemon = await startDaemon(java!, [...JAVA, 'kafka.Kafka', config], port);
  return { ...daemon, broker, secureBroker, ca: cert, login, client: clientOf(broker) };
}

/** Calls the operations of kafka-client.mjs, one at a time. */
function clientOf(broker: string) {
  const child = fork(join(__dirname, 'kafka-client.mjs'), [broker], { execArgv: [] });
  atEndOfFile(() => child.kill());
  return async (operation: 'create' | 'grow' | 'dropBefore' | 'send' | 'transact', ...args: unknown[]) => {
    child.send([operation, ...args]);
    const [{ error }] = await once(child, 'message');
    if (error) throw new Error(`${operation} failed: ${error}`);
  };
}
