import { createPack, GatewayError } from '../../sdk';
import { type BuiltInPack, type Delivery, HookRefusal, type PackContext } from '../built-in-pack';
import { rawJsonOf } from '../content';
import { eventKey } from '../event-key';
import { readFields } from './body';
import { deliveryIdOf, readMessage } from './message';
import { readSecrets, secretVariableOf } from './secrets';
import { checkSignature } from './signature';

/** GitHub hangs up after ten seconds, and the sender should hear that it has to try again. */
const STORE_TIMEOUT_MS = 8000;

export function create({ connection, logger }: PackContext): BuiltInPack {
  const secrets = readSecrets(process.env);
  const pack = createPack({ ...connection, name: 'Webhook', events: ['*'] });

  async function receive(delivery: Delivery): Promise<{ id?: string }> {
    const { name, url } = delivery;
    const secret = secrets.get(secretVariableOf(name));
    if (secret !== undefined) checkSignature(delivery, secret);

    const message = readMessage(delivery);
    const payload = {
      body: rawJsonOf(message.body),
      bodyEncoding: message.bodyEncoding,
      headers: rawJsonOf(message.headers),
      query: rawJsonOf(readFields(/\?.*/s.exec(url)?.[0] ?? '')),
    };
    const id = deliveryIdOf(message);
    // GitHub gives one id to an event's deliveries to several hooks.
    const options = {
      idempotencyKey: id && eventKey(name, ...id),
      signal: AbortSignal.timeout(STORE_TIMEOUT_MS),
    };
    return pack.send(name, payload, options).catch((err: unknown) => {
      if (err instanceof GatewayError && err.status === 413) {
        throw new HookRefusal(413, 'too-large', 'The delivery is larger than an event may be.');
      }
      logger.warn({ err, hook: name }, 'Webhook: A delivery could not be stored');
      throw new HookRefusal(503, 'not-stored', 'The delivery could not be stored. Send it again shortly.');
    });
  }

  return { ...pack, hooks: { isSigned: (name) => secrets.has(secretVariableOf(name)), receive } };
}
