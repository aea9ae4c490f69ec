import { once } from 'node:events';
import { type AddressInfo, connect, createServer, type Socket } from 'node:net';
import { atEndOfFile } from './cleanup';

export interface Traffic {
  /** The writes of all clients. A client writes once, and then waits for its answers. */
  roundTrips: number;
  /** Those that were made inside a transaction, and so by a holder of the log's lock. */
  underLock: number;
  queries: number;
  /** For how long some transaction was open, as PostgreSQL's side of the relay saw it. */
  lockedMs: number;
}

/** A longer write arrives in pieces. */
const LARGEST_READ = 65_536;

/** PostgreSQL behind a loopback relay that holds each of a client's writes for `delayMs`, and counts the traffic. */
export async function behindRelay(databaseUrl: string, delayMs = 0) {
  const url = new URL(databaseUrl);
  const port = Number(url.port);
  const sockets = new Set<Socket>();
  const traffic: Traffic = { roundTrips: 0, underLock: 0, queries: 0, lockedMs: 0 };

  const server = createServer((client) => {
    const database = connect(port, '127.0.0.1');
    for (const [from, to] of [
      [client, database],
      [database, client],
    ] as const) {
      sockets.add(from.setNoDelay());
      from
        .on('error', () => undefined)
        .on('close', () => {
          sockets.delete(from);
          setTimeout(() => to.destroySoon(), delayMs);
        });
    }
    let unread = Buffer.alloc(0);
    let lockedAt: number | undefined;
    let isInTransaction = false;
    /** The heartbeats of the connection that listens are no part of any work. */
    let isCounted = true;
    let continues = false;

    client.on('data', (data) => {
      isCounted &&= !data.includes('listen catchflow');
      if (isCounted && !continues) traffic.roundTrips++;
      if (isInTransaction && !continues) traffic.underLock++;
      continues = data.length >= LARGEST_READ;
      if (delayMs > 0) setTimeout(() => database.write(data), delayMs);
      else database.write(data);
    });
    database.on('data', (data) => {
      client.write(data);
      // Each message is a letter and its length. `Z` ends a query, and says whether a transaction is open.
      for (
        unread = Buffer.concat([unread, data]);
        unread.length >= 5 && unread.length > unread.readUInt32BE(1);
      ) {
        const message = unread.subarray(0, 1 + unread.readUInt32BE(1));
        unread = unread.subarray(message.length);
        if (
          message.toString('latin1', 0, 1) === 'C' &&
          /^(SELECT|UPDATE)/.test(message.toString('latin1', 5, 11))
        ) {
          // The first query of a transaction is the one that waits for the lock.
          if (isInTransaction) lockedAt ??= performance.now();
        }
        if (message.toString('latin1', 0, 1) !== 'Z') continue;
        if (isCounted) traffic.queries++;
        isInTransaction = message.toString('latin1', 5) !== 'I';
        if (isInTransaction || lockedAt === undefined) continue;
        traffic.lockedMs += performance.now() - lockedAt;
        lockedAt = undefined;
      }
    });
  }).listen(0, '127.0.0.1');
  await once(server, 'listening');
  atEndOfFile(() => {
    server.close();
    for (const socket of sockets) socket.destroy();
  });
  url.port = String((server.address() as AddressInfo).port);

  return {
    url: url.href,
    /** The traffic while `work` is done. */
    async during(work: () => Promise<unknown>): Promise<Traffic> {
      Object.assign(traffic, { roundTrips: 0, underLock: 0, queries: 0, lockedMs: 0 });
      await work();
      return { ...traffic };
    },
  };
}
