import type { Client, PoolClient } from 'pg';

/** Makes the queries that a pipelining client is given in one go leave in one packet, and not in one each. */
export function corkQueries(client: PoolClient): void {
  const { connection } = client as unknown as Client;
  const query = client.query.bind(client) as (...args: unknown[]) => unknown;
  const corked = (...args: unknown[]): unknown => {
    const { stream } = connection;
    if (stream.writableCorked === 0) {
      stream.cork();
      queueMicrotask(() => stream.uncork());
    }
    return query(...args);
  };
  client.query = corked as PoolClient['query'];
}
