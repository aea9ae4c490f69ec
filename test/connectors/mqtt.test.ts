import { connectAsync, type MqttClient } from 'mqtt';
import { eventsOf } from '../packs/harness';
import { eventually } from '../support/eventually';
import { describeWithMosquitto, startMosquitto } from './servers/mosquitto';
import { payloadsOf, type Served, serveWith } from './setup';
import { describeStream } from './streams';

describeWithMosquitto('an mqtt pack', () => {
  let broker: Awaited<ReturnType<typeof startMosquitto>>;
  let client: MqttClient;

  beforeAll(async () => {
    broker = await startMosquitto();
    client = await connectAsync(broker.url, { protocolVersion: 5, reconnectPeriod: 100 });
    client.on('error', () => undefined);
  });
  afterAll(() => client.endAsync(true));

  describe('in the server', () => {
    let served: Served;
    const messages = async (topic: string, pack = 'Home') =>
      (await payloadsOf(served.api, pack, 'Message')).filter((message) => message.topic === topic);
    const values = async (topic: string, pack?: string) =>
      (await messages(topic, pack)).map(({ value }) => value);

    beforeAll(async () => {
      const { url, tlsUrl, ca, reader } = broker;
      await client.publishAsync('home/kept/state', 'open', { qos: 1, retain: true });
      const secure = { type: 'mqtt', url: tlsUrl, ca, user: reader.user, password: { secret: 'MQTT' } };
      served = await serveWith(
        {
          Home: { type: 'mqtt', url, topics: ['home/+/state', '$share/all/loud/#'] },
          Old: { type: 'mqtt', url, version: '3.1.1', topics: ['old'] },
          Reader: secure,
          Untrusted: { ...secure, ca: undefined },
          WrongPassword: { ...secure, password: 'guess' },
        },
        { secrets: { MQTT: reader.password }, env: { CATCHFLOW_MAX_EVENT_SIZE: '100KB' } },
      );
      await Promise.all(['Home', 'Old', 'Reader'].map(served.untilLive));
    });
    afterAll(() => served.server.kill());

    test('gives JSON as a value, and other bytes as text or base64', async () => {
      const topic = 'home/hall/state';
      const properties = { userProperties: { key: 'k', unit: 'C' } };
      await client.publishAsync(topic, '{"degrees": 21.5}', { qos: 1, properties });
      await client.publishAsync(topic, '007 ünï', { qos: 2 });
      await client.publishAsync(topic, Buffer.of(0xff, 0), { qos: 0 });
      const usual = { topic, key: null, headers: {}, retained: false };
      await eventually(async () =>
        expect(await messages(topic)).toEqual([
          { ...usual, key: 'k', value: { degrees: 21.5 }, headers: { unit: 'C' } },
          { ...usual, value: '007 ünï' },
          { ...usual, value: '/wA=', valueEncoding: 'base64' },
        ]),
      );
    });

    test('publishes, with every digit', async () => {
      await client.subscribeAsync('out', { qos: 1 });
      const received = new Promise((resolve) =>
        client.once('message', (_topic, bytes, { properties }) =>
          resolve([String(bytes), { ...properties?.userProperties }]),
        ),
      );
      const input = '{"topic": "out", "key": "k", "value": {"id": 9007199254740993}, "headers": {"a": "b"}}';
      expect(await served.call('Home', 'Publish', input)).toMatchObject({ event: 'Published' });
      expect(await received).toEqual(['{"id":9007199254740993}', { a: 'b', key: 'k' }]);
    });

    test('speaks version 3.1.1', async () => {
      await served.call('Old', 'Publish', { topic: 'old', value: 'hello' });
      await eventually(async () => expect(await values('old', 'Old')).toEqual(['hello']));
      expect(
        (await served.call('Old', 'Publish', { topic: 'old', value: 1, key: 'k' })).payload.error,
      ).toMatch(/no key/);
    });

    test('fails a message that cannot be sent', async () => {
      expect((await served.call('Home', 'Publish', { topic: 'a/#', value: 1 })).payload.error).toMatch(
        /input\.topic/,
      );
      expect((await served.call('Reader', 'Publish', { topic: 'a', value: 1 })).payload.error).toMatch(
        /refused.*Not authorized/,
      );
    });

    test('is not blocked by a message that is too large', async () => {
      for (const value of ['before', 'x'.repeat(200_000), 'after'])
        await client.publishAsync('loud/a', value, { qos: 1 });
      await eventually(async () => expect(await values('loud/a')).toEqual(['before', 'after']));
      expect(JSON.stringify(await eventsOf(served.api, 'Home', 'FATAL'))).toMatch(
        /Message event was refused/,
      );
    });

    test('says why it is down', async () => {
      await served.untilDown('Untrusted', /self.signed certificate.*authority's file in ca/);
      await served.untilDown('WrongPassword', /Not authorized\. Check user and password/);
    });

    test('comes back with the broker, and repeats nothing that it had acknowledged or that is retained', async () => {
      await broker.stop();
      await served.untilDown('Home', /connection to the MQTT broker/);
      expect((await served.call('Home', 'Publish', { topic: 'a', value: 1 })).event).toBe('FATAL');
      await broker.start();
      await Promise.all(['Home', 'Old'].map(served.untilLive));
      await served.call('Home', 'Publish', { topic: 'loud/a', value: 'again' });
      await served.call('Old', 'Publish', { topic: 'old', value: 'again' });
      await eventually(async () => expect(await values('loud/a')).toEqual(['before', 'after', 'again']));
      await eventually(async () => expect(await values('old', 'Old')).toEqual(['hello', 'again']));
      expect(await messages('home/kept/state')).toMatchObject([{ value: 'open', retained: true }]);
    });
  });

  describeStream({
    hasIds: false,
    entryFor: (topic) => ({ type: 'mqtt', url: broker.url, topics: [topic] }),
    async publish(topic, values) {
      for (const value of values) await client.publishAsync(topic, String(value), { qos: 1 });
    },
  });
});
