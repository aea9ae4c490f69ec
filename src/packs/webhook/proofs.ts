import { createHash, createHmac, timingSafeEqual } from 'node:crypto';
import { currentTime } from '../../clock';
import { type Delivery, HookRefusal } from '../built-in-pack';
import type { SignatureConfig } from './config';
import { decodeHeader } from './fields';

/** One way for a delivery to show that its sender has the secret. */
export interface Proof {
  /** Completes the sentence "Send …". */
  wanted: string;
  isOffered(delivery: Delivery): boolean;
  /** May throw a refusal that says more than "wrong". */
  holds(delivery: Delivery, secret: string): boolean;
}

/** As in the libraries of Standard Webhooks, Stripe and Slack. */
const TOLERANCE_SECONDS = 300;
const STANDARD_PREFIX = 'whsec_';

/** In constant time, whatever the lengths. */
export function sameSecret(given: string, expected: string): boolean {
  const digest = (text: string): Buffer => createHash('sha256').update(text).digest();
  return timingSafeEqual(digest(given), digest(expected));
}

export function badSignature(message: string): HookRefusal {
  return new HookRefusal(401, 'bad-signature', message);
}

export function headerOf({ headers }: Delivery, name: string): string {
  return decodeHeader(String(headers[name.toLowerCase()] ?? ''));
}

/** A proof that is carried in one header. */
export function inHeader(
  header: string,
  holds: (value: string, delivery: Delivery, secret: string) => boolean,
): Proof {
  return {
    wanted: header,
    isOffered: (delivery) => headerOf(delivery, header) !== '',
    holds: (delivery, secret) => holds(headerOf(delivery, header), delivery, secret),
  };
}

/** Whether any of `given` is the HMAC of the parts. A sender that is changing its secret signs with both. */
export function hasDigest(
  given: string[],
  key: string | Buffer,
  parts: (string | Buffer)[],
  { algorithm = 'sha256', encoding = 'hex' }: Partial<SignatureConfig> = {},
): boolean {
  const expected = parts
    .reduce((hmac, part) => hmac.update(part), createHmac(algorithm, key))
    .digest(encoding);
  return given.some((digest) => sameSecret(encoding === 'hex' ? digest.toLowerCase() : digest, expected));
}

/** What follows `prefix` in each item of a list. */
export function valuesAfter(prefix: string, list: string, separator = /\s*,\s*/): string[] {
  const hasPrefix = (item: string): boolean => item.toLowerCase().startsWith(prefix.toLowerCase());
  const items =
    prefix.includes(',') && hasPrefix(list) && separator.test(prefix) ? [list] : list.split(separator);
  return items.filter(hasPrefix).map((item) => item.slice(prefix.length).trim());
}

export function checkFresh(timestamp: string, name: string): void {
  if (Math.abs(currentTime() / 1000 - Number(timestamp)) <= TOLERANCE_SECONDS) return;
  throw badSignature(`${name} must be within ${TOLERANCE_SECONDS} s of now, in seconds. Check both clocks.`);
}

export function bodyHmac({
  header,
  prefix = '',
  ...digest
}: Partial<SignatureConfig> & { header: string }): Proof {
  return inHeader(header, (value, { body }, secret) =>
    hasDigest(valuesAfter(prefix, value), secret, [body], digest),
  );
}

/** https://www.standardwebhooks.com, whose headers begin with `stem`. */
export function standardWebhooks(stem: string): Proof {
  const proof = inHeader(`${stem}-signature`, (value, delivery, secret) => {
    const [id, timestamp] = [headerOf(delivery, `${stem}-id`), headerOf(delivery, `${stem}-timestamp`)];
    if (!id || !timestamp)
      throw badSignature(`${stem}-signature needs the headers ${stem}-id and ${stem}-timestamp beside it.`);
    checkFresh(timestamp, `${stem}-timestamp`);
    const signed = [`${id}.${timestamp}.`, delivery.body];
    return standardKeysOf(secret).some((key) =>
      hasDigest(valuesAfter('v1,', value, / /), key, signed, { encoding: 'base64' }),
    );
  });
  return { ...proof, wanted: `${stem}-signature with ${stem}-id and ${stem}-timestamp` };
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

function inAuthorization(scheme: RegExp, wanted: string, secretIn: (credentials: string) => string): Proof {
  return {
    wanted,
    isOffered: (delivery) => scheme.test(headerOf(delivery, 'authorization')),
    holds: (delivery, secret) =>
      sameSecret(secretIn(headerOf(delivery, 'authorization').replace(scheme, '')), secret),
  };
}

export const BEARER = inAuthorization(/^bearer +/i, 'the secret as a Bearer token', (token) => token);

export const BASIC = inAuthorization(/^basic +/i, 'the secret as a Basic password', (encoded) =>
  decodeHeader(Buffer.from(encoded, 'base64').toString('latin1')).replace(/^[^:]*:/, ''),
);
