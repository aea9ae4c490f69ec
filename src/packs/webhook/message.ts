import { unescape } from 'node:querystring';
import { type Delivery, HookRefusal } from '../built-in-pack';
import { type Content, mediaTypeOf, textOf } from '../content';
import { invalidDelivery, readBody } from './body';
import { decodeHeader } from './fields';

/** A delivery's content, with its headers by lower-case name. */
interface Message extends Content {
  headers: Map<string, string>;
}

const CREDENTIAL =
  /authorization|cookie|token|secret|signature|password|credential|hmac|jwt|assertion|(^|[-_])(auth|session)([-_]|$)|(api|app|access|private|functions|subscription)[-_]?key/;
const REQUIRED_ATTRIBUTES = ['specversion', 'id', 'source', 'type'];

/** A CloudEvent looks the same in both HTTP modes: its data is the body, and its attributes are `ce-` headers. */
export function readMessage(delivery: Delivery): Message {
  const headers = new Map<string, string>();
  for (const [name, value = ''] of Object.entries(delivery.headers)) {
    const text = decodeHeader(String(value));
    // Binary mode percent-encodes the attributes, and may put them in quotes.
    headers.set(name, name.startsWith('ce-') ? unescape(unquote(text)) : text);
  }
  if (/gzip|deflate|compress|br|zstd/i.test(headers.get('content-encoding') ?? '')) {
    throw new HookRefusal(415, 'compressed', 'The body has a Content-Encoding. Send it uncompressed.');
  }
  const type = mediaTypeOf(headers.get('content-type'))?.essence ?? '';
  const isStructured = type === 'application/cloudevents+json';
  if (!isStructured && type.startsWith('application/cloudevents')) {
    throw new HookRefusal(
      415,
      'unsupported-type',
      'Send one CloudEvent a request, as JSON or in binary mode.',
    );
  }

  const outer = readBody(delivery.body, delivery.headers['content-type']);
  const content = isStructured ? unwrapCloudEvent(outer, headers) : outer;
  const missing = REQUIRED_ATTRIBUTES.filter((attribute) => !headers.get(`ce-${attribute}`));
  if ((isStructured || headers.has('ce-specversion')) && missing.length > 0) {
    throw invalidDelivery(`The CloudEvent has no ${missing.join(' and no ')}, which every CloudEvent needs.`);
  }
  return { ...content, headers: new Map([...headers].filter(([name]) => !CREDENTIAL.test(name))) };
}

function unquote(value: string): string {
  return /^"((?:[^"\\]|\\.)*)"$/s.exec(value)?.[1]?.replace(/\\(.)/gs, '$1') ?? value;
}

/** Moves the attributes into `headers`, and gives the data. */
function unwrapCloudEvent({ body: event }: Content, headers: Map<string, string>): Content {
  if (!(event instanceof Map)) throw invalidDelivery('A CloudEvent must be a JSON object.');
  headers.set('content-type', 'application/json');
  for (const [name, value] of event) {
    if (value === null || name === 'data' || name === 'data_base64') continue;
    headers.set(name === 'datacontenttype' ? 'content-type' : `ce-${name.toLowerCase()}`, textOf(value));
  }
  const encoded = event.get('data_base64');
  if (typeof encoded !== 'string') return { body: event.get('data') ?? null };
  if (!event.get('datacontenttype')) headers.delete('content-type');
  return readBody(Buffer.from(encoded, 'base64'), headers.get('content-type'));
}

/** What the sender repeats when it delivers again. `webhook-id` goes first, since a signature covers it. */
export function deliveryIdOf({ headers }: Message): string[] | undefined {
  return [['webhook-id'], ['x-github-delivery'], ['ce-source', 'ce-id'], ['idempotency-key']]
    .find((names) => names.every((name) => headers.get(name)))
    ?.flatMap((name) => [name, headers.get(name) ?? '']);
}
