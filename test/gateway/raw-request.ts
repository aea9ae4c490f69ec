import { once } from 'node:events';
import { connect } from 'node:net';
import { eventually } from '../support/eventually';

/** A request on a socket of its own, for what `fetch` will not do. `head` is the lines before the body. */
export async function rawRequest(url: string, head: string[], body: string | Buffer = '') {
  const { hostname, port } = new URL(url);
  const socket = connect(Number(port), hostname);
  await once(socket, 'connect');
  let received = '';
  socket.setEncoding('utf8').on('data', (chunk: string) => (received += chunk));
  const closed = new Promise((resolve) => socket.on('error', resolve).on('close', resolve));
  socket.write(`${head.join('\r\n')}\r\n\r\n`, 'latin1');
  socket.write(body);

  return {
    socket,
    until: (pattern: RegExp) => eventually(() => pattern.test(received) && received),
    /** All that came before the server closed its side. */
    answer: () => closed.then(() => received),
  };
}
