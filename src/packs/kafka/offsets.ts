import { type CommitOptionsPartition, type Consumer, ListOffsetTimestamps } from '@platformatic/kafka';
import type { ConnectorContext } from '../connector';
import type { Config } from './config';

const NO_EPOCH = -1;

function positionOf(topic: string, partition: number, offset: bigint): CommitOptionsPartition {
  return { topic, partition, offset, leaderEpoch: NO_EPOCH };
}

/**
 * Commits where the group is to go on, wherever it has no offset or one that Kafka no longer has. Without that, "the
 * latest" would be found anew after a crash, and what came in between would be lost.
 */
export async function settleOffsets(
  consumer: Consumer,
  { topics, from }: Config,
  { log }: ConnectorContext,
): Promise<void> {
  const earliest = await consumer.listOffsets({ topics, timestamp: ListOffsetTimestamps.EARLIEST });
  const all = [...earliest].map(([topic, offsets]) => ({ topic, partitions: [...offsets.keys()] }));
  const committed = await consumer.listCommittedOffsets({ topics: all });
  // After the commits, which other members may be moving on.
  const latest = await consumer.listOffsets({ topics, timestamp: ListOffsetTimestamps.LATEST });

  const offsets = [...earliest].flatMap(([topic, firsts]) => {
    const known = committed.get(topic) ?? [];
    // A partition that was added to a known topic is read whole.
    const skipsHistory = from === 'latest' && known.every((offset) => offset < 0n);
    return firsts.flatMap((first, partition) => {
      const [offset, end] = [known[partition] ?? -1n, latest.get(topic)?.[partition] ?? first];
      if (offset < 0n) return positionOf(topic, partition, skipsHistory ? end : first);
      if (offset >= first && offset <= end) return [];
      log.warn(
        `Kafka no longer has offset ${offset} of ${topic}, partition ${partition}. Reading goes on at ${first}.`,
      );
      return positionOf(topic, partition, first);
    });
  });
  if (offsets.length > 0) await consumer.commit({ offsets });
}

/** The offsets that the gateway has, until they are committed. A late commit costs only repeats, which count once. */
export class Progress {
  private readonly positions = new Map<string, CommitOptionsPartition>();

  constructor(private readonly consumer: Consumer) {}

  stored(topic: string, partition: number, offset: bigint): void {
    this.positions.set(`${topic}:${partition}`, positionOf(topic, partition, offset + 1n));
  }

  async commit(): Promise<void> {
    const offsets = [...this.positions.values()];
    this.positions.clear();
    if (offsets.length > 0) await this.consumer.commit({ offsets });
  }
}
