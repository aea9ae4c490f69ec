import type { FastifyInstance } from 'fastify';
import type { Metrics } from '../../metrics';

export function timeRequests(server: FastifyInstance, metrics: Metrics): void {
  server.addHook('onResponse', ({ method, routeOptions: { url } }, reply, done) => {
    // Whatever finds no route shares one series for each status, or a scan could make any number.
    const target = url === undefined ? { method: 'other', route: 'other' } : { method, route: url };
    metrics.answered({ ...target, status: reply.statusCode }, reply.elapsedTime);
    done();
  });
}
