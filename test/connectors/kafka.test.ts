import { eventually } from '../support/eventually';
import { describeWithKafka, startKafka } from './servers/kafka';
import { payloadsOf, type Served, serveWith } from './setup';
import { describeStream } from './streams';

const records = (...values: unknown[]) => values.map((value) => ({ value: String(value) }));

describeWithKafka('a kafka pack', () => {
  let kafka: Awaited<ReturnType<typeof startKafka>>;

  beforeAll(async () => {
    kafka = await startKafka();
  });

  describe('in the server', () => {
    let served: Served;
    const messages = async (topic: string, pack = 'Shop') =>
      (await payloadsOf(served.api, pack, 'Message')).filter((message) => message.topic === topic);
    const untilValues = (topic: string, values: unknown[], pack?: string) =>
      eventually(async () => expect((await messages(topic, pack)).map(({ value }) => value)).toEqual(values));

    beforeAll(async () => {
      const { client, broker, secureBroker, ca, login } = kafka;
      const topics = ['orders', 'history', 'packed', 'ledger', 'brief'];
      for (const topic of topics) await client('create', topic, topic === 'orders' ? 7 : 1);
      await client('send', 'history', records('old'));
      const sasl = { user: login.user, password: { secret: 'KAFKA' } };
      const secure = { type: 'kafka', brokers: [secureBroker], ca, sasl };
      served = await serveWith(
        {
          Shop: { type: 'kafka', brokers: [broker], topics },
          Secure: { ...secure, topics: ['history'], from: 'earliest' },
          WrongPassword: { ...secure, sasl: { ...sasl, password: 'guess' } },
          Untrusted: { ...secure, ca: undefined, tls: true },
          Typo: { type: 'kafka', brokers: [broker], topics: ['odrers'] },
        },
        { secrets: { KAFKA: login.password } },
      );
      await Promise.all(['Shop', 'Secure'].map(served.untilLive));
    });
    afterAll(() => served.server.kill());

    test("publishes to the partition of Java's client, and reads the record back", async () => {
      const message = { topic: 'orders', key: 'foobar', value: { id: 7 }, headers: { trace: 'é' } };
      // Kafka's own tests give murmur2("foobar") as -790332482.
      const place = { topic: 'orders', partition: (-790332482 & 0x7fffffff) % 7, offset: 0 };
      const { event, payload } = await served.call('Secure', 'Publish', message);
      expect([event, payload]).toEqual(['Published', place]);
      await eventually(async () =>
        expect(await messages('orders')).toEqual([
          { ...message, ...place, timestamp: expect.stringMatching(/Z$/) },
        ]),
      );
    });

    test('begins a new topic at its end, or else at its start', async () => {
      await kafka.client('send', 'history', records('new'));
      await untilValues('history', ['new']);
      await untilValues('history', ['old', 'new'], 'Secure');
    });

    test('reads compressed records, bytes and tombstones', async () => {
      const codecs = ['gzip', 'snappy', 'lz4'];
      for (const codec of codecs) await kafka.client('send', 'packed', records(codec), codec);
      await kafka.client('send', 'packed', [{ key: '\xff', value: '\xfe' }]);
      await served.call('Shop', 'Publish', { topic: 'packed', key: 'gone', value: null });
      await untilValues('packed', [...codecs, '/g==', null]);
      expect((await messages('packed'))[3]).toMatchObject({
        key: '/w==',
        keyEncoding: 'base64',
        valueEncoding: 'base64',
      });
    });

    test('says why it is down, or cannot publish', async () => {
      await served.untilDown('Typo', /Unknown topic odrers\. Create the topic/);
      await served.untilDown('WrongPassword', /Check sasl/);
      await served.untilDown('Untrusted', /self.signed certificate.*authority's file in ca/);
      expect((await served.call('Shop', 'Publish', { topic: 'absent', value: 1 })).payload.error).toMatch(
        /Unknown topic absent/,
      );
    });

    test('skips aborted transactions, and goes on where records that it had not read are gone', async () => {
      await served.server.stop();
      const steps = [
        ['a', 'abort'],
        ['b', 'commit'],
        ['c', 'abort'],
        ['d', 'commit'],
      ];
      await kafka.client('transact', 'ledger', steps);
      await kafka.client('send', 'brief', records(0, 1, 2));
      await kafka.client('dropBefore', 'brief', 2);
      await served.server.start();
      await untilValues('ledger', ['b', 'd']);
      await untilValues('brief', [2]);
      expect(served.server.output).toMatch(/no longer has offset 0 of brief/);
    });

    test('reads a partition that is added, from its start', async () => {
      await kafka.client('grow', 'brief', 2);
      await eventually(() => kafka.client('send', 'brief', [{ value: '3', partition: 1 }]));
      await untilValues('brief', [2, 3]);
    });

    test('comes back with the broker', async () => {
      await kafka.kill();
      await served.untilDown('Shop', /connection to Kafka at \S+ failed.*Check brokers/);
      expect((await served.call('Shop', 'Publish', { topic: 'history', value: 'lost' })).event).toBe('FATAL');
      await kafka.start();
      await served.untilLive('Shop');
      expect((await served.call('Shop', 'Publish', { topic: 'history', value: 'again' })).event).toBe(
        'Published',
      );
      await untilValues('history', ['new', 'again']);
    });
  });

  describeStream({
    hasIds: true,
    async entryFor(topic) {
      await kafka.client('create', topic);
      return { type: 'kafka', brokers: [kafka.broker], topics: [topic] };
    },
    publish: (topic, values) => kafka.client('send', topic, records(...values)),
  });
});
