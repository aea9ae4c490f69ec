import { setTimeout as sleep } from 'node:timers/promises';
import { connectAsync } from 'mqtt';
import { startKafka } from '../test/connectors/servers/kafka';
import { startMosquitto } from '../test/connectors/servers/mosquitto';
import { serveWith, upTo } from '../test/connectors/setup';
import { eventually } from '../test/support/eventually';
import { compare, inParallel, inTurns, millisecondsOf, report } from './support/figures';
import { residentMegabytes } from './support/resources';
import { requestsPerSecond } from './unmatched';

const MESSAGES = Number(process.env.BENCH_MESSAGES ?? 50_000);
const POLL_MS = 50;

type Publish = (values: string[]) => Promise<unknown>;

/** The broker is filled while the server is paused, so that the publisher's work is not in the figure. */
async function measureStream(name: string, entry: object, publish: Publish) {
  const { server, api } = await serveWith({ Stream: entry });
  await eventually(async () => (await api.get('/v1/packs/Stream')).status === 'live');
  const { path } = await api.registerPack('Posted');
  const latest = async () =>
    (await api.get('/v1/events?packName=Stream&limit=1')).events[0]?.payload.value.number;
  const memory: number[] = [];
  let sent = 0;

  async function streamed() {
    const values = upTo(MESSAGES).map(() => JSON.stringify({ number: ++sent, message: 'good morning' }));
    server.process.child.kill('SIGSTOP');
    await publish(values).finally(() => server.process.child.kill('SIGCONT'));
    const milliseconds = await millisecondsOf(async () => {
      while ((await latest()) !== sent) await sleep(POLL_MS);
    });
    memory.push(residentMegabytes(server));
    return (MESSAGES * 1000) / milliseconds;
  }

  const rates = await inTurns({ streamed, posted: () => requestsPerSecond(`${server.url}${path}/events`) });
  compare(`${name} messages a second, over posted events`, rates.streamed, rates.posted);
  report('resident MB after the first round', memory.slice(0, 1));
  report(`resident MB after ${sent.toLocaleString('en')} messages`, memory.slice(-1));
  await server.stop();
}

export async function measureStreams() {
  const { url, stop } = await startMosquitto();
  const client = await connectAsync(url);
  await measureStream('MQTT', { type: 'mqtt', url, topics: ['stream'] }, (values) =>
    inParallel(values.length, 16, (index) => client.publishAsync('stream', values[index]!, { qos: 1 })),
  );
  await client.endAsync();
  await stop();

  const kafka = await startKafka();
  await kafka.client('create', 'stream');
  await measureStream('Kafka', { type: 'kafka', brokers: [kafka.broker], topics: ['stream'] }, (values) =>
    kafka.client(
      'send',
      'stream',
      values.map((value) => ({ value })),
    ),
  );
}
