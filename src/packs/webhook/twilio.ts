import { createHash } from 'node:crypto';
import type { Delivery } from '../built-in-pack';
import { mediaTypeOf } from '../content';
import { FORM_TYPE, queryOf, readFields } from './fields';
import { badSignature, hasDigest, headerOf, inHeader } from './proofs';

/** Twilio signs the URL that it was given, followed by a form's fields. For any other body, the URL has its hash. */
export const TWILIO = inHeader('X-Twilio-Signature', (signature, delivery, secret) => {
  const { body } = delivery;
  const hash = queryOf(delivery.url).get('bodySHA256');
  const isForm = mediaTypeOf(delivery.headers['content-type'])?.essence === FORM_TYPE;
  const isCovered =
    hash === undefined
      ? isForm || body.length === 0
      : hash === createHash('sha256').update(body).digest('hex');
  if (!isCovered) return false;

  const fields = hash === undefined ? readFields(body.toString('latin1')) : new Map<string, string>();
  const signedFields = [...fields.keys()]
    .sort()
    .flatMap((name) => [...new Set([fields.get(name)].flat())].sort().map((value) => `${name}${value}`));
  const urls = urlsOf(delivery);
  const digest = { algorithm: 'sha1', encoding: 'base64' } as const;
  if (urls.some((url) => hasDigest([signature], secret, [url, ...signedFields], digest))) return true;
  throw badSignature(
    `The signature is wrong for ${urls[0]?.split('?')[0]}. The secret must be Twilio's auth token. ` +
      'If Twilio calls another address, give that in CATCHFLOW_PUBLIC_URL.',
  );
});

/** A proxy in front may have ended TLS, and Twilio signs now with the port and now without. */
function urlsOf(delivery: Delivery): string[] {
  const host = (headerOf(delivery, 'x-forwarded-host') || headerOf(delivery, 'host')).split(',')[0]?.trim();
  return [delivery.publicUrl, `https://${host}`, `http://${host}`].flatMap((base) => {
    const url = URL.parse(base ?? '');
    if (!url) return [];
    const { protocol, hostname, port, pathname } = url;
    const hosts = [url.host, hostname, `${hostname}:${port || (protocol === 'https:' ? 443 : 80)}`];
    return hosts.map((spelled) => `${protocol}//${spelled}${pathname.replace(/\/$/, '')}${delivery.url}`);
  });
}
