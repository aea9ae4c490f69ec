import { compatibilityPartitioner, ProduceAcks, Producer } from '@platformatic/kafka';
import { command, type Connector, type ConnectorContext } from '../connector';
import { publishInput, writeValue } from '../network/message';
import { clientOptions, isRefusal, kafkaFailure } from './client';
import { type Config, topicName } from './config';
import { consume } from './consume';

export function create(config: Config, context: ConnectorContext): Connector {
  // A send that is repeated may be written twice, so that is left to the flow's `retry`.
  const producer = new Producer({ ...clientOptions(config, context), retries: 0, acks: ProduceAcks.ALL });

  const publish = command({
    input: publishInput.extend({ topic: topicName }),
    events: ['Published'],
    async handle(message, { exact }) {
      const { topic, key, headers = {} } = message;
      const record = {
        topic,
        key: key === undefined ? undefined : Buffer.from(key),
        value: writeValue(message, exact),
        headers: new Map(
          Object.entries(headers).map(([name, text]) => [Buffer.from(name), Buffer.from(text)]),
        ),
      };
      // A key goes to the partition that Java's client would choose. Records without one take turns.
      const partitioner = record.key ? { partitioner: compatibilityPartitioner } : {};
      const { offsets = [] } = await producer
        .send({ messages: [record], ...partitioner })
        .catch((error: unknown) => {
          producer.clearMetadata();
          if (!isRefusal(error)) context.reconnect(kafkaFailure(config, error));
          throw kafkaFailure(config, error);
        });
      return {
        event: 'Published',
        payload: { topic, partition: offsets[0]?.partition, offset: offsets[0]?.offset },
      };
    },
  });

  return {
    commands: { Publish: publish },
    events: config.topics.length > 0 ? ['Message'] : [],
    async connect(link) {
      const work =
        config.topics.length > 0
          ? consume(config, link, context)
          : producer.metadata({ topics: [], forceUpdate: true });
      await work.catch((error: unknown) => {
        throw kafkaFailure(config, error);
      });
    },
    close: () => producer.close(),
  };
}
