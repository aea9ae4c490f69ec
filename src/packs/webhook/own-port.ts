import { once } from 'node:events';
import { createServer, type IncomingMessage, type ServerResponse, STATUS_CODES } from 'node:http';
import { type AddressInfo, isIPv6 } from 'node:net';
import { unescape } from 'node:querystring';
import { describeError } from '../../logging';
import { nameSetting, StartupError } from '../../settings';
import { type HookAnswer, HookRefusal, type Hooks, type PackContext } from '../built-in-pack';
import { secretVariableOf } from './secrets';
import { sameSecret } from './proofs';

const MB = 1024 * 1024;
const BODY_LIMIT = 8 * MB;
const CLOSE_GRACE_MS = 10_000;
const BEARER = /^bearer +/i;

/** Serves the hooks of a Webhook pack that runs as its own process. */
export async function serveHooks(
  hooks: Hooks,
  { settings: { host, webhookPort }, connection: { token }, logger }: PackContext,
): Promise<{ url: string; close(): Promise<void> }> {
  async function receive(name: string, request: IncomingMessage, signal: AbortSignal): Promise<HookAnswer> {
    const { method = '', url = '', headers } = request;
    if (!name) throw new HookRefusal(404, 'unknown-route', 'Deliver hooks to /v1/hooks/NAME.');
    if (!hooks.needsNoToken(name, method))
      guardUnsigned(name, request, typeof token === 'function' ? await token() : token);
    return hooks.receive({ name, method, url, headers, body: await readBytes(request), signal });
  }

  const server = createServer((request, response) => {
    const name = unescape(/^\/v1\/hooks\/([^/?]+)(\?|$)/.exec(request.url ?? '')?.[1] ?? '');
    const hungUp = new AbortController();
    response.once('close', () => hungUp.abort());
    receive(name, request, hungUp.signal)
      .then(({ status, headers, body }) => response.writeHead(status, headers).end(body && Buffer.from(body)))
      .catch((err: unknown) => {
        if (err instanceof HookRefusal) {
          if (name) hooks.refused(name, { status: err.status, code: err.code, detail: err.message });
          refuse(response, err);
          return;
        }
        if (request.complete) logger.error({ err }, 'Webhook: A delivery failed');
        refuse(response, new HookRefusal(500, 'internal-error', 'The pack failed. Its log has the cause.'));
      });
  });
  await once(server.listen(webhookPort, host), 'listening').catch((error: unknown) => {
    const fix = `Check ${nameSetting('webhookPort')} and ${nameSetting('host')}.`;
    throw new StartupError(`The Webhook pack cannot listen: ${describeError(error)}. ${fix}`);
  });
  return {
    url: `http://${isIPv6(host) ? `[${host}]` : host}:${(server.address() as AddressInfo).port}`,
    async close() {
      hooks.release();
      server.keepAliveTimeout = 1;
      const cutOff = setTimeout(() => server.closeAllConnections(), CLOSE_GRACE_MS);
      await once(server.close(), 'close');
      clearTimeout(cutOff);
    },
  };
}

/** The pack forwards under its own token, so without this its port would be a way around the server's guard. */
function guardUnsigned(name: string, { headers }: IncomingMessage, token: string | undefined): void {
  const orSign = `or give the hook a secret in ${secretVariableOf(name)} and sign the delivery.`;
  if (token) {
    const { authorization = '' } = headers;
    if (sameSecret(authorization.replace(BEARER, ''), token)) return;
    const code = BEARER.test(authorization) ? 'invalid-token' : 'missing-token';
    throw new HookRefusal(401, code, `Send the pack's own token as a Bearer token, ${orSign}`);
  }
  if (headers.origin !== undefined) {
    throw new HookRefusal(
      403,
      'foreign-origin',
      `A web page may not call this hook. Call it from a program, ${orSign}`,
    );
  }
}

/** The rest of a refused body is read and dropped: a client that is still sending would miss the answer. */
async function readBytes(request: IncomingMessage): Promise<Buffer> {
  const chunks: Buffer[] = [];
  let size = 0;
  for await (const chunk of request as AsyncIterable<Buffer>) {
    size += chunk.length;
    if (size <= BODY_LIMIT) chunks.push(chunk);
  }
  if (size <= BODY_LIMIT) return Buffer.concat(chunks);
  throw new HookRefusal(
    413,
    'too-large',
    `The body is larger than the ${BODY_LIMIT / MB} MB that a hook takes.`,
  );
}

function refuse(response: ServerResponse, { status, code, message, headers }: HookRefusal): void {
  response
    .writeHead(status, {
      'content-type': 'application/problem+json',
      ...headers,
    })
    .end(JSON.stringify({ title: STATUS_CODES[status], status, code, detail: message }));
}
