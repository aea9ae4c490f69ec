import { createServer, type IncomingMessage } from 'node:http';
import { type Duplex, duplexPair } from 'node:stream';
import type { FastifyInstance } from 'fastify';

const inProcessSockets = new WeakSet<object>();

/** Whether a request comes from a pack inside this process. Nothing that arrives over a network can pass for one. */
export function isInProcess({ socket }: IncomingMessage): boolean {
  return inProcessSockets.has(socket);
}

/** Gives a way to open connections that carry plain HTTP in memory, to the same routes as the port. */
export function inProcessConnector(routes: FastifyInstance): () => Duplex {
  const server = createServer((request, response) => routes.routing(request, response));
  return () => {
    const [near, far] = duplexPair();
    inProcessSockets.add(far);
    // The two ends do not hear of each other's closing, and a held take must notice a hang-up.
    near.on('close', () => far.destroy());
    far.on('close', () => near.push(null));
    server.emit('connection', far);
    return near;
  };
}
