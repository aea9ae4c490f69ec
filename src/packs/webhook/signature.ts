import { createHash, createHmac, timingSafeEqual } from 'node:crypto';
import { type Delivery, HookRefusal } from '../built-in-pack';
import { secretVariableOf } from './secrets';

/** As in the Standard Webhooks libraries. */
const TOLERANCE_SECONDS = 300;
const STANDARD_PREFIX = 'whsec_';

/** In constant time, whatever the lengths. */
export function sameSecret(given: string, expected: string): boolean {
  const digest = (text: string): Buffer => createHash('sha256').update(text).digest();
  return timingSafeEqual(digest(given), digest(expected));
}

/** Throws unless the delivery is signed with `secret`, in the Standard Webhooks way or in GitHub's. */
export function checkSignature(delivery: Delivery, secret: string): void {
  const { name, headers } = delivery;
  if (!headers['webhook-signature'] && !headers['x-hub-signature-256']) {
    throw refusal(
      'This hook takes only signed deliveries. Send X-Hub-Signature-256, or the three Standard Webhooks headers.',
    );
  }
  const isSigned = headers['webhook-signature'] ? hasStandardSignature : hasGitHubSignature;
  if (!isSigned(delivery, secret)) {
    throw refusal(
      `The signature is wrong. The sender's secret must be the one in ${secretVariableOf(name)}.`,
    );
  }
}

function hasGitHubSignature({ headers, body }: Delivery, secret: string): boolean {
  const expected = `sha256=${createHmac('sha256', secret).update(body).digest('hex')}`;
  return sameSecret(String(headers['x-hub-signature-256']).toLowerCase(), expected);
}

function hasStandardSignature({ headers, body }: Delivery, secret: string): boolean {
  const { 'webhook-id': id, 'webhook-timestamp': timestamp, 'webhook-signature': signatures } = headers;
  if (typeof id !== 'string' || typeof timestamp !== 'string') {
    throw refusal('webhook-signature needs the headers webhook-id and webhook-timestamp beside it.');
  }
  if (!(Math.abs(Date.now() / 1000 - Number(timestamp)) <= TOLERANCE_SECONDS)) {
    throw refusal(
      `webhook-timestamp must be within ${TOLERANCE_SECONDS} s of now, in seconds. Check both clocks.`,
    );
  }
  // A sender that is changing its secret signs with both, separated by a space.
  const given = String(signatures).split(' ');
  return standardKeysOf(secret).some((key) => {
    const expected = createHmac('sha256', key).update(`${id}.${timestamp}.`).update(body).digest('base64');
    return given.some((signature) => sameSecret(signature, `v1,${expected}`));
  });
}

/**
 * A secret is base64 after an optional prefix, and some senders use its text as the key. Node's decoder skips
 * what it cannot read, which would turn other text into a short key or an empty one.
 */
function standardKeysOf(secret: string): Buffer[] {
  const encoded = secret.startsWith(STANDARD_PREFIX) ? secret.slice(STANDARD_PREFIX.length) : secret;
  const isBase64 = /^[A-Za-z0-9+/]{4,}={0,2}$/.test(encoded);
  return [Buffer.from(secret), ...(isBase64 ? [Buffer.from(encoded, 'base64')] : [])];
}

function refusal(message: string): HookRefusal {
  return new HookRefusal(401, 'bad-signature', message);
}
