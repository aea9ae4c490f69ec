import { once } from 'node:events';
import { connect } from 'node:net';
import { startServer } from '../test/support/server';
import { startBareRoute } from './baseline';
import { compare, inParallel, inTurns, millisecondsOf } from './support/figures';

const CONNECTIONS = 64;
const ROUND_MS = 3000;
const BODY = JSON.stringify({ event: 'Message', payload: { channel: 'general', message: 'good morning' } });

/** On plain sockets, since an HTTP client would cost more than the bare route, and so flatter our side. */
export async function requestsPerSecond(url: string) {
  const { host, hostname, port, pathname } = new URL(url);
  const headers = `Host: ${host}\r\nContent-Type: application/json\r\nContent-Length: ${BODY.length}`;
  const request = Buffer.from(`POST ${pathname} HTTP/1.1\r\n${headers}\r\n\r\n${BODY}`);
  const until = performance.now() + ROUND_MS;
  let answered = 0;
  const milliseconds = await millisecondsOf(() =>
    inParallel(CONNECTIONS, CONNECTIONS, () => {
      const socket = connect(Number(port), hostname, () => socket.write(request));
      // Each answer is small, and arrives in one piece.
      socket.on('data', (answer: Buffer) => {
        if (answer.toString('latin1', 9, 12) !== '202') socket.destroy(new Error(answer.toString()));
        answered++;
        if (performance.now() < until) socket.write(request);
        else socket.end();
      });
      return once(socket, 'close');
    }),
  );
  return (answered * 1000) / milliseconds;
}

export async function measureUnmatched() {
  const server = await startServer();
  const { path } = await server.api.registerPack('Bench');
  await inParallel(1000, 8, (index) =>
    server.api.uploadFlow({
      name: `flow-${index}`,
      steps: [
        {
          event: { packName: 'Bench', name: index < 10 ? 'Message' : `Other${index}` },
          criteria: `{{ Event.Payload.message == 'deploy ${index}' }}`,
          command: { packName: 'Bench', name: 'Deploy' },
        },
      ],
    }),
  );
  const bare = await startBareRoute();
  const rates = await inTurns({
    ours: () => requestsPerSecond(`${server.url}${path}/events`),
    bare: () => requestsPerSecond(bare),
  });
  compare('unmatched events a second, over a bare route', rates.ours, rates.bare);
}
