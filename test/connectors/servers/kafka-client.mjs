// The tests' own Kafka client. It has a process of its own, since Jest cannot load the library.
import { Admin, Producer } from '@platformatic/kafka';

const options = { clientId: 'test', bootstrapBrokers: [process.argv[2]], retries: 30 };
const admin = new Admin(options);
const producer = new Producer({ ...options, acks: -1 });

const bytes = (text) => (text === undefined ? undefined : Buffer.from(text, 'latin1'));
const recordsOf = (topic, records) =>
  records.map(({ key, value, partition = 0 }) => ({
    topic,
    partition,
    key: bytes(key),
    value: bytes(value),
  }));

const operations = {
  create: (topic, partitions = 1) => admin.createTopics({ topics: [topic], partitions, replicas: 1 }),
  grow: (name, count) => admin.createPartitions({ topics: [{ name, count, assignments: null }] }),
  dropBefore: (name, offset) =>
    admin.deleteRecords({ topics: [{ name, partitions: [{ partition: 0, offset: BigInt(offset) }] }] }),

  async send(topic, records, compression = 'none') {
    producer.clearMetadata();
    for (let start = 0; start < records.length; start += 500) {
      await producer.send({ messages: recordsOf(topic, records.slice(start, start + 500)), compression });
    }
  },

  async transact(topic, steps) {
    const writer = new Producer({ ...options, idempotent: true, transactionalId: topic });
    for (const [value, ending] of steps) {
      const transaction = await writer.beginTransaction();
      await transaction.send({ messages: recordsOf(topic, [{ value }]) });
      await transaction[ending]();
    }
    await writer.close();
  },
};

process.on('message', ([name, ...args]) =>
  operations[name](...args).then(
    () => process.send({}),
    (error) => process.send({ error: `${error.message} ${error.errors?.at(-1)?.message ?? ''}` }),
  ),
);
process.on('disconnect', () => process.exit());
