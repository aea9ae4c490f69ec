import { once } from 'node:events';
import { type AddressInfo, connect, createServer, type Socket } from 'node:net';
import { atEndOfFile } from '../support/cleanup';
import type { Random } from './random';

/**
 * A TCP proxy to a loopback port. While it is cutting, any piece of data may be the last on its connection, and be
 * passed on only in part. So some requests never arrive, and others take effect but get no answer.
 */
export async function startProxy(targetPort: number, random: Random) {
  const sockets = new Set<Socket>();
  let cutting: ((piece: number) => boolean) | undefined;

  function forward(from: Socket, to: Socket, pieces: { count: number }) {
    sockets.add(from);
    from.setNoDelay().on('error', () => undefined);
    from.on('close', () => {
      sockets.delete(from);
      to.destroySoon();
    });
    from.on('data', (data) => {
      pieces.count++;
      if (!cutting?.(pieces.count)) return void to.write(data);
      to.write(data.subarray(0, random.pick([0, data.length >> 1, data.length])));
      from.destroy();
    });
  }

  const server = createServer((client) => {
    const target = connect(targetPort, '127.0.0.1');
    const pieces = { count: 0 };
    forward(client, target, pieces);
    forward(target, client, pieces);
  }).listen(0, '127.0.0.1');
  await once(server, 'listening');
  atEndOfFile(() => {
    server.close();
    for (const socket of sockets) socket.destroy();
  });
  return {
    address: `127.0.0.1:${(server.address() as AddressInfo).port}`,
    /** `isLast` is given each piece's number on its connection, counting both ways from 1. */
    cut(isLast: (piece: number) => boolean = () => random.oneIn(6)) {
      cutting = isLast;
      return () => (cutting = undefined);
    },
  };
}
