import { type JsonValue, JsonNumber } from '../../template/json';
import { type Delivery, HookRefusal } from '../built-in-pack';
import { type HookConfig, PATH_STEP } from './config';
import { badSignature, bodyHmac, headerOf } from './proofs';
import { ANY_SENDER, PLAIN_PROOFS, type Sender, SENDERS } from './senders';

/** One hook, as the packs file and its variable describe it at this moment. */
export interface Hook {
  sender: Sender;
  /** Undefined for a hook that the file does not list. */
  config?: HookConfig;
  secret?: string;
  /** Where the secret comes from, for a message. */
  secretPlace: string;
}

export function senderOf({ sender, signature }: Partial<HookConfig>): Sender {
  if (sender) return SENDERS[sender];
  return signature ? { proofs: [bodyHmac(signature), ...PLAIN_PROOFS] } : ANY_SENDER;
}

export function checkMethod({ config }: Hook, { method }: Delivery): void {
  const methods: string[] = config?.methods ?? ['POST'];
  if (methods.includes(method)) return;
  const allow = methods.join(', ');
  throw new HookRefusal(405, 'wrong-method', `This hook takes ${allow}, not ${method}.`, { allow });
}

/** Throws unless the delivery shows that its sender has the hook's secret, if there is one. */
export function checkProof({ sender: { proofs }, secret, secretPlace }: Hook, delivery: Delivery): void {
  if (secret === undefined) {
    // A browser names no Origin when another site's page has it fetch an image.
    const isEmbedded =
      headerOf(delivery, 'sec-fetch-site') === 'cross-site' &&
      headerOf(delivery, 'sec-fetch-dest') !== 'document';
    if (delivery.method !== 'GET' || !isEmbedded) return;
    throw new HookRefusal(
      403,
      'foreign-origin',
      "Another site's page may not call this hook. Give the hook a secret.",
    );
  }
  const offered = proofs.filter((proof) => proof.isOffered(delivery));
  if (offered.length === 0) {
    throw badSignature(
      `This hook takes only signed deliveries. Send ${proofs.map(({ wanted }) => wanted).join(', or ')}.`,
    );
  }
  if (!offered.some((proof) => proof.holds(delivery, secret))) {
    throw badSignature(
      `The signature or token is wrong. The sender's secret must be the one in ${secretPlace}.`,
    );
  }
}

/** The id at a path such as `body.id`. Headers are read from the delivery, since the event leaves some out. */
export function idAt(
  path: string,
  delivery: Delivery,
  parts: { body: JsonValue; query: JsonValue },
): string | undefined {
  const keys = Array.from(path.matchAll(PATH_STEP), ([, ...spellings]) => spellings.join(''));
  if (path.startsWith('headers')) return headerOf(delivery, keys.join('.')) || undefined;
  const id = keys.reduce<JsonValue | undefined>(
    (value, key) =>
      value instanceof Map ? value.get(key) : Array.isArray(value) ? value[Number(key)] : undefined,
    path.startsWith('body') ? parts.body : parts.query,
  );
  if (id instanceof JsonNumber) return id.text;
  return typeof id === 'string' && id !== '' ? id : undefined;
}
