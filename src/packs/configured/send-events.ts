import { GatewayError } from '../../sdk';
import { unlessAborted } from '../../sdk/deadline';
import type { RunningPack } from '../../sdk/pack';
import type { ConnectorContext, SourceEvent } from '../connector';
import { eventKey } from '../event-key';
import type { PackSecrets } from './pack-secrets';

/** As many as the gateway takes in one request. */
const BATCH_SIZE = 100;

interface Sender {
  pack: RunningPack;
  secrets: PackSecrets;
  log: ConnectorContext['log'];
}

/** Resolves once the gateway has all of a source's events, in their order. */
export async function sendEvents(sender: Sender, events: SourceEvent[], signal: AbortSignal): Promise<void> {
  for (let start = 0; start < events.length; start += BATCH_SIZE) {
    // A pack that is stopping waits for its unsent events, so a busy source must not add to them.
    if (sender.pack.isStopping) await unlessAborted(signal, new Promise(() => undefined));
    await sendBatch(sender, events.slice(start, start + BATCH_SIZE), signal);
  }
}

/** A batch that is refused is halved, until it is small enough or the event at fault stands alone. */
async function sendBatch(sender: Sender, events: SourceEvent[], signal: AbortSignal): Promise<void> {
  const [first] = events;
  if (!first) return;
  try {
    await post(sender, events, signal);
  } catch (refusal) {
    if (!(refusal instanceof GatewayError && [400, 413].includes(refusal.status))) throw refusal;
    if (events.length > 1) {
      await sendBatch(sender, events.slice(0, events.length >> 1), signal);
      await sendBatch(sender, events.slice(events.length >> 1), signal);
      return;
    }
    const { event, id } = first;
    const error = `A ${event} event was refused, and is skipped: ${refusal.message}`;
    sender.log.warn(error);
    await post(sender, [{ event: 'FATAL', payload: { error, event, id }, id }], signal);
  }
}

function post({ pack, secrets }: Sender, events: SourceEvent[], signal: AbortSignal): Promise<unknown> {
  const masked = events.map(({ event, payload, id }) => ({
    event,
    payload: secrets.maskPayload(payload),
    idempotencyKey: id && eventKey(...id),
  }));
  const [only] = masked;
  if (!only || masked.length > 1) return pack.sendAll(masked, signal);
  return pack.send(only.event, only.payload, { idempotencyKey: only.idempotencyKey, signal });
}
