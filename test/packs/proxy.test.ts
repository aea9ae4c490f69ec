import { once } from 'node:events';
import { createServer, request } from 'node:http';
import { type AddressInfo, connect } from 'node:net';
import { atEndOfFile } from '../support/cleanup';
import { eventually } from '../support/eventually';
import { serveOnLoopback } from '../support/loopback';
import { startServer } from '../support/server';
import { callerOf, untilPack, writePacksFile } from './configured-harness';
import { SlackStandIn } from './slack-stand-in';

/** A forward proxy for this machine alone. It notes the port of each request and tunnel. */
async function startProxy() {
  const ports = new Set<number>();
  const credentials = new Set<string | undefined>();
  const proxy = createServer((incoming, response) => {
    const { port, pathname, search } = new URL(incoming.url!);
    ports.add(Number(port));
    credentials.add(incoming.headers['proxy-authorization']);
    const { method, headers } = incoming;
    incoming.pipe(
      request({ host: '127.0.0.1', port, path: pathname + search, method, headers }, (answer) =>
        answer.pipe(response.writeHead(answer.statusCode!, answer.headers)),
      ),
    );
  });
  proxy.on('connect', ({ url }, socket) => {
    const port = Number(url!.split(':').at(-1));
    ports.add(port);
    const far = connect(port, '127.0.0.1', () => socket.write('HTTP/1.1 200 OK\r\n\r\n'));
    for (const end of [socket, far]) end.on('error', () => undefined).pipe(end === far ? socket : far);
  });
  await once(proxy.listen(0, '127.0.0.1'), 'listening');
  atEndOfFile(() => proxy.close().closeAllConnections());
  return { ports, credentials, address: `127.0.0.1:${(proxy.address() as AddressInfo).port}` };
}

test('Http, openapi and Slack go through the proxy, but not to a host that is exempt', async () => {
  const document = '{"swagger": "2.0", "paths": {"/a": {"get": {"operationId": "a"}}}}';
  const [proxy, slack, site, secure, exempt, api] = await Promise.all([
    startProxy(),
    new SlackStandIn().start(),
    serveOnLoopback((incoming, response) => incoming.pipe(response)),
    serveOnLoopback(),
    serveOnLoopback(),
    serveOnLoopback((_, response) => response.end(document)),
  ]);
  const server = await startServer({
    env: {
      ...slack.env,
      ...writePacksFile({ packs: { Api: { type: 'openapi', document: api.url } } }).env,
      CATCHFLOW_PACKS: 'Http,Slack',
      CATCHFLOW_HTTP_ALLOW_LIST: [site, secure, exempt].map(({ port }) => `127.0.0.1:${port}`).join(),
      HTTP_PROXY: `http://ada:pass@${proxy.address}`,
      HTTPS_PROXY: proxy.address,
      NO_PROXY: `example.com, 127.0.0.1:${exempt.port}`,
    },
  });
  const http = callerOf(server.api, 'Http');
  expect((await http('Post', { url: site.url, body: 'Zoë' })).payload.body).toBe('Zoë');
  expect((await http('Get', { url: exempt.url })).event).toBe('Response');
  // It speaks no TLS, so the tunnel is all that there is to see.
  await http('Get', { url: secure.url.replace('http', 'https') });
  await untilPack(server.api, 'Api', 'live');
  expect((await callerOf(server.api, 'Api')('a')).event).toBe('Response');
  await eventually(() => slack.sockets.length > 0);

  const slackPorts = [slack.env.CATCHFLOW_SLACK_API_URL!, slack.socketUrl].map((url) =>
    Number(new URL(url).port),
  );
  expect(proxy.ports).toEqual(new Set([site.port, secure.port, api.port, ...slackPorts]));
  expect([...proxy.credentials]).toEqual([`Basic ${btoa('ada:pass')}`]);
  expect(await server.stop()).toBe(0);
});
