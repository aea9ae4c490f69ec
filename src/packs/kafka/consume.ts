import { isUtf8 } from 'node:buffer';
import { setTimeout as sleep } from 'node:timers/promises';
import type { ClusterMetadata, Consumer, Message } from '@platformatic/kafka';
import { CommandFailure } from '../command-failure';
import type { ConnectorContext, Link, SourceEvent } from '../connector';
import { Inbox } from '../network/inbox';
import { Loss } from '../network/loss';
import { readValue } from '../network/message';
import { clientOptions } from './client';
import { CommittedConsumer } from './committed-consumer';
import type { Config } from './config';
import { Progress, settleOffsets } from './offsets';

/** The library's types leave out that a key or a value may be missing. */
type KafkaRecord = Omit<Message<Bytes, Bytes, Bytes, Bytes>, 'key' | 'value'> & { key: Bytes; value: Bytes };
type Bytes = Buffer | undefined;

const COMMIT_EVERY_MS = 1000;
const LEAVE_MS = 2000;
const TUNING = {
  /** The partitions of a process that was killed are idle for this long. */
  sessionTimeout: 10_000,
  rebalanceTimeout: 20_000,
  /** Bounds the memory, since a fetch is held whole. A larger record still comes, alone. */
  maxBytes: 1 << 20,
  highWaterMark: 16,
  maxWaitTime: 1000,
};

/** Passes records on until the connection is lost. */
export async function consume(config: Config, link: Link, context: ConnectorContext): Promise<void> {
  const { topics, group: groupId = `catchflow-${context.name}` } = config;
  const consumer = new CommittedConsumer({ ...clientOptions(config, context), ...TUNING, groupId });
  const loss = new Loss(link.signal);
  const progress = new Progress(consumer);
  // The library sends no more heartbeats after one has failed.
  consumer.on('error', loss.report).on('consumer:heartbeat:error', ({ error }) => loss.report(error));
  const ended = new AbortController();

  async function run(): Promise<void> {
    const metadata = await consumer.metadata({ topics: [...topics] });
    consumer.topics.trackAll(...topics);
    await consumer.joinGroup({});
    await settleOffsets(consumer, config, context);
    const stream = await consumer.consume({
      topics,
      mode: 'committed',
      fallbackMode: 'earliest',
      autocommit: false,
    });
    link.up();
    keepUp(consumer, progress, metadata, ended.signal).catch(loss.report);

    const inbox = new Inbox(link, loss);
    for await (const record of stream as AsyncIterable<KafkaRecord>) {
      const { topic, partition, offset, key, value } = record;
      const acknowledge = (): void => progress.stored(topic, partition, offset);
      inbox.add({
        event: eventOf(record, metadata),
        bytes: (key?.length ?? 0) + (value?.length ?? 0),
        acknowledge,
      });
      if (inbox.isFull) await inbox.room();
    }
    throw new Error('the stream of records ended');
  }

  try {
    await loss.during(run());
  } finally {
    ended.abort();
    const left = progress
      .commit()
      .catch(() => undefined)
      .then(() => leave(consumer));
    await Promise.race([left, sleep(LEAVE_MS, undefined, { ref: false })]);
  }
}

/** Commits now and then. It rejects when a topic has changed, since only joining again assigns new partitions. */
async function keepUp(
  consumer: Consumer,
  progress: Progress,
  first: ClusterMetadata,
  signal: AbortSignal,
): Promise<never> {
  for (;;) {
    await sleep(COMMIT_EVERY_MS, undefined, { signal });
    await progress.commit();
    const { topics } = await consumer.metadata({ topics: [...first.topics.keys()] });
    for (const [name, { id, partitionsCount }] of topics) {
      const before = first.topics.get(name);
      if (before?.id === id && before.partitionsCount === partitionsCount) continue;
      throw new CommandFailure(`The partitions of ${name} have changed, so the pack joins its group again.`);
    }
  }
}

/** The library keeps its connections open if it cannot tell the group that it leaves. */
async function leave(consumer: Consumer): Promise<void> {
  const close = (): Promise<Error | null> => new Promise((resolve) => consumer.close(true, resolve));
  if (!(await close())) return;
  consumer.memberId = null;
  await close();
}

/** A topic that is deleted and made again counts its offsets anew, but has another id. */
function eventOf(record: KafkaRecord, { id: cluster, topics }: ClusterMetadata): SourceEvent {
  const { topic, partition, offset, timestamp, key, value } = record;
  const headers = [...record.headers].map(
    ([name, text]) => [name?.toString() ?? '', text?.toString() ?? null] as const,
  );
  const keyEncoding = key && !isUtf8(key) ? 'base64' : undefined;
  return {
    event: 'Message',
    id: [cluster, topic, topics.get(topic)?.id ?? '', String(partition), String(offset)],
    payload: {
      topic,
      key: key?.toString(keyEncoding) ?? null,
      keyEncoding,
      ...readValue(value),
      headers: Object.fromEntries(headers),
      partition,
      offset,
      timestamp: new Date(Number(timestamp)),
    },
  };
}
