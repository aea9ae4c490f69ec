import type { JsonValue } from '../../template/json';
import type { HookAnswer } from '../built-in-pack';
import { queryOf } from './fields';
import {
  BASIC,
  BEARER,
  bodyHmac,
  checkFresh,
  hasDigest,
  headerOf,
  inHeader,
  type Proof,
  sameSecret,
  standardWebhooks,
  valuesAfter,
} from './proofs';
import { TWILIO } from './twilio';

export interface Sender {
  /** Any one of them will do. */
  proofs: Proof[];
  /** It can be set up to send no proof, so its hook may do without a secret. */
  secretIsOptional?: true;
  /** The path of the id that it repeats in a redelivery. */
  id?: string;
  /** What it wants in place of a 202. */
  accepted?: HookAnswer;
  /** The answer to a proven delivery that only tests the address, and is no event. */
  handshake?(body: JsonValue): HookAnswer | undefined;
}

const GITHUB = bodyHmac({ header: 'X-Hub-Signature-256', prefix: 'sha256=' });
const STANDARD = standardWebhooks('webhook');
const GITLAB = inHeader('X-Gitlab-Token', (token, _delivery, secret) => sameSecret(token, secret));

const STRIPE = inHeader('Stripe-Signature', (value, { body }, secret) => {
  const [timestamp = ''] = valuesAfter('t=', value);
  checkFresh(timestamp, 'The t of Stripe-Signature');
  return hasDigest(valuesAfter('v1=', value), secret, [`${timestamp}.`, body]);
});

const SLACK = inHeader('X-Slack-Signature', (value, delivery, secret) => {
  const timestamp = headerOf(delivery, 'X-Slack-Request-Timestamp');
  checkFresh(timestamp, 'X-Slack-Request-Timestamp');
  return hasDigest(valuesAfter('v0=', value), secret, [`v0:${timestamp}:`, delivery.body]);
});

/** Whoever sets Grafana up chooses whether it signs a timestamp too, and names that header. */
const GRAFANA = inHeader('X-Grafana-Alerting-Signature', (value, delivery, secret) => {
  const header = Object.keys(delivery.headers).find(
    (name) =>
      name.includes('timestamp') &&
      hasDigest([value], secret, [`${headerOf(delivery, name)}:`, delivery.body]),
  );
  if (header) checkFresh(headerOf(delivery, header), header);
  return header !== undefined || hasDigest([value], secret, [delivery.body]);
});

const ACCESS_TOKEN: Proof = {
  wanted: 'the secret as access_token in the query',
  isOffered: ({ url }) => queryOf(url).has('access_token'),
  holds: ({ url }, secret) => sameSecret(String(queryOf(url).get('access_token')), secret),
};

/** The secret itself, for senders that cannot sign. */
export const PLAIN_PROOFS = [BEARER, BASIC, GITLAB];

/** For a hook that names neither its sender nor its signature. */
export const ANY_SENDER: Sender = { proofs: [GITHUB, STANDARD, ...PLAIN_PROOFS], secretIsOptional: true };

const TABLE = {
  github: { proofs: [GITHUB], id: 'headers.x-github-delivery' },
  standard: { proofs: [STANDARD], id: 'headers.webhook-id' },
  gitlab: { proofs: [GITLAB], id: 'headers.idempotency-key' },
  stripe: { proofs: [STRIPE], id: 'body.id' },
  svix: { proofs: [standardWebhooks('svix')], id: 'headers.svix-id' },
  pagerduty: {
    proofs: [bodyHmac({ header: 'X-PagerDuty-Signature', prefix: 'v1=' })],
    id: 'headers.x-webhook-id',
  },
  sentry: { proofs: [bodyHmac({ header: 'Sentry-Hook-Signature' })], id: 'headers.request-id' },
  jira: {
    proofs: [bodyHmac({ header: 'X-Hub-Signature', prefix: 'sha256=' })],
    id: 'headers.x-atlassian-webhook-identifier',
  },
  shopify: {
    proofs: [bodyHmac({ header: 'X-Shopify-Hmac-SHA256', encoding: 'base64' })],
    id: 'headers.x-shopify-webhook-id',
  },
  grafana: { proofs: [GRAFANA] },
  alertmanager: { proofs: [BEARER, BASIC], secretIsOptional: true },
  // Slack would show a body to whoever typed the slash command.
  slack: { proofs: [SLACK], id: 'body.event_id', accepted: { status: 200 }, handshake: slackHandshake },
  twilio: {
    proofs: [TWILIO],
    id: 'headers.i-twilio-idempotency-token',
    accepted: {
      status: 200,
      headers: { 'content-type': 'text/xml' },
      body: '<?xml version="1.0" encoding="UTF-8"?><Response/>',
    },
  },
  cloudevents: { proofs: [BEARER, ACCESS_TOKEN], secretIsOptional: true },
} satisfies Record<string, Sender>;

export type SenderName = keyof typeof TABLE;
export const SENDERS: Record<SenderName, Sender> = TABLE;
export const SENDER_NAMES = Object.keys(TABLE) as [SenderName, ...SenderName[]];

function slackHandshake(body: JsonValue): HookAnswer | undefined {
  if (!(body instanceof Map)) return undefined;
  if (body.has('ssl_check')) return { status: 200 };
  const challenge = body.get('challenge');
  if (body.get('type') !== 'url_verification' || typeof challenge !== 'string') return undefined;
  return {
    status: 200,
    headers: { 'content-type': 'application/json' },
    body: JSON.stringify({ challenge }),
  };
}
