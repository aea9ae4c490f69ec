import fastify from 'fastify';

void fastify()
  .post('/events', (_request, reply) => reply.status(202).send({ id: '1' }))
  .listen({ host: '127.0.0.1', port: 0 })
  .then((url) => process.send!({ value: `${url}/events` }));
