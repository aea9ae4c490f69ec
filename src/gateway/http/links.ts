import type { IncomingHttpHeaders } from 'node:http';
import { isIPv6, type Socket } from 'node:net';
import type { FastifyRequest } from 'fastify';
import type { Link } from '../../api/responses';
import { isInProcess } from '../in-process';
import { Problem } from './problem';

/** Makes links that lead to the public URL, or else back the way that one request came. */
export class Links {
  constructor(private readonly base: string) {}

  url(path: string): string {
    return this.base + path;
  }

  to(path: string, rel: string): Link {
    return { href: this.url(path), rel };
  }

  /** A link whose `rel` is a place in the API browser, such as `#!/pack/listPacks`. */
  described(path: string, anchor: string): Link {
    return this.to(path, this.url(`/swagger${anchor}`));
  }

  /** `self`, `up` and `help`, which leads to `anchor` in the API browser. */
  around(self: string, up: string, anchor: string): Link[] {
    return [this.to(self, 'self'), this.to(up, 'up'), this.to(`/swagger${anchor}`, 'help')];
  }
}

export function linksOf({ headers, protocol, socket, server, raw }: FastifyRequest): Links {
  const { url } = server.publicUrl;
  // A request that came through a proxy may look just like one that did not, so only these two are led elsewhere.
  if (url !== undefined && !headers['x-flyte-host'] && !isInProcess(raw)) return new Links(url);
  const scheme = first(headers['x-forwarded-proto']) || protocol;
  return new Links(`${scheme}://${askedHostOf(headers) || hostOf(socket)}`);
}

/** The host that the client asked for, which a proxy may have replaced in Host. */
export function askedHostOf(headers: IncomingHttpHeaders): string | undefined {
  return first(headers['x-flyte-host']) || first(headers['x-forwarded-host']) || headers.host;
}

/** Each proxy on the way may append a value. The first is what the client asked for. */
function first(header: string | string[] | undefined): string | undefined {
  return typeof header === 'string' ? header.split(',', 1)[0]?.trim() : undefined;
}

function hostOf({ localAddress = '', localPort }: Socket): string {
  return `${isIPv6(localAddress) ? `[${localAddress}]` : localAddress}:${localPort}`;
}

const HALF_CHARACTER = /\p{Cs}/gu;

/** A template tag that percent-encodes each value: path`/v1/packs/${id}`. */
export function path(literals: TemplateStringsArray, ...values: (string | number)[]): string {
  const encoded = values.map((value) => encodeURIComponent(String(value).replace(HALF_CHARACTER, '\ufffd')));
  return String.raw({ raw: literals }, ...encoded);
}

/** Even with every byte escaped, a link stays within the 8 KB that proxies commonly allow a request's first line. */
const LONGEST_NAME_BYTES = 1024;

/** Refuses a name that no link could lead back to. `subject` begins the message. */
export function checkLinkable(name: string, subject: string): void {
  if (name === '.' || name === '..') {
    throw Problem.invalid(`${subject} cannot be "${name}", which URLs treat as a folder. Choose another.`);
  }
  if (name.search(HALF_CHARACTER) >= 0) {
    throw Problem.invalid(`${subject} holds half of a Unicode surrogate pair. Write the whole character.`);
  }
  if (Buffer.byteLength(name) > LONGEST_NAME_BYTES) {
    throw Problem.invalid(`${subject} is longer than ${LONGEST_NAME_BYTES} bytes. Shorten it.`);
  }
}
