import { type CallbackWithPromise, Consumer, type FetchOptions, type fetchV17 } from '@platformatic/kafka';

type Response = fetchV17.FetchResponse;
type Options = FetchOptions<Buffer, Buffer, Buffer, Buffer>;

const TRANSACTIONAL = 1 << 4;
const CONTROL = 1 << 5;

/** The library hides only a producer's last aborted transaction in a fetch, and only if the fetch has its end. */
export class CommittedConsumer extends Consumer {
  override fetch(options: Options, callback: CallbackWithPromise<Response>): void;
  override fetch(options: Options): Promise<Response>;
  override fetch(options: Options, callback?: CallbackWithPromise<Response>): Promise<Response> | undefined {
    const fetched = super.fetch(options).then((response) => {
      for (const { partitions } of response.responses) partitions.forEach(emptyAbortedBatches);
      return response;
    });
    if (!callback) return fetched;
    // Outside the promise, as the library would call it.
    fetched.then(
      (response) => process.nextTick(callback, null, response),
      (error: unknown) => process.nextTick(callback, error),
    );
    return undefined;
  }
}

/** A transaction's batches run from its first offset to its producer's next control batch. */
function emptyAbortedBatches({ records = [], abortedTransactions }: fetchV17.FetchResponsePartition): void {
  if (abortedTransactions.length === 0) return;
  let ahead = abortedTransactions;
  const aborting = new Set<bigint>();
  for (const batch of records) {
    const last = batch.firstOffset + BigInt(batch.lastOffsetDelta);
    for (const { producerId, firstOffset } of ahead) if (firstOffset <= last) aborting.add(producerId);
    ahead = ahead.filter(({ firstOffset }) => firstOffset > last);
    if (batch.attributes & CONTROL) aborting.delete(batch.producerId);
    // The batch itself stays, since the next fetch begins after it.
    else if (batch.attributes & TRANSACTIONAL && aborting.has(batch.producerId)) batch.records = [];
  }
}
