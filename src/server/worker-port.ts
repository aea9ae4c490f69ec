import { once } from 'node:events';
import { createServer, type ServerResponse } from 'node:http';
import { type AddressInfo, isIPv6 } from 'node:net';
import { METRICS_TYPE } from '../metrics';
import type { Core } from './core';
import type { Lifetime } from './lifetime';
import { explainListenFailure } from './port-check';

/** Serves /health, /ready and /metrics for a worker, which has no API. Gives the URL, if a port is set. */
export async function openWorkerPort(
  { settings, onStop }: Lifetime,
  { store, service }: Core,
  isReady: () => boolean | Promise<boolean>,
): Promise<string | undefined> {
  const { host, workerPort } = settings;
  if (workerPort === undefined) return undefined;

  const databaseAnswers = (): Promise<boolean> =>
    store.ping().then(
      () => true,
      () => false,
    );
  async function answer(path: string | undefined, response: ServerResponse): Promise<ServerResponse> {
    if (path === '/health') return response.writeHead((await databaseAnswers()) ? 200 : 500).end();
    if (path === '/ready')
      return response.writeHead((await databaseAnswers()) && (await isReady()) ? 200 : 503).end();
    if (path !== '/metrics')
      return response.writeHead(404).end('A worker has /health, /ready and /metrics.\n');
    const text = await service.metrics.scrape(isReady);
    return response.writeHead(200, { 'content-type': METRICS_TYPE }).end(text);
  }

  const server = createServer(({ url }, response) => {
    answer(url?.split('?')[0], response).catch(() => response.writeHead(500).end());
  });
  await once(server.listen(workerPort, host), 'listening').catch((error: unknown) => {
    throw explainListenFailure(error, settings, 'workerPort');
  });
  onStop(() => server.close().closeAllConnections());
  return `http://${isIPv6(host) ? `[${host}]` : host}:${(server.address() as AddressInfo).port}`;
}
