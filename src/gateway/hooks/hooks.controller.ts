import { Controller, Inject, Param, Post, Req, Res } from '@nestjs/common';
import type { FastifyReply, FastifyRequest } from 'fastify';
import { z } from 'zod';
import { HookRefusal, type Hooks } from '../../packs';
import { nameSetting } from '../../settings';
import { Problem, readBytes, Route } from '../http';
import { HOOKS } from '../parts.module';

@Controller('v1/hooks')
export class HooksController {
  constructor(@Inject(HOOKS) private readonly hooks: Hooks | null) {}

  @Post(':name')
  @Route({
    id: 'hook/postHook',
    summary: 'Deliver a webhook',
    description:
      'Gives the event `name` of the Webhook pack, with the body, headers and query as its payload. ' +
      'The packs file can give a hook other methods, and other answers.',
    idempotent: true,
    body: {
      'application/json': {},
      'application/x-www-form-urlencoded': {},
      'multipart/form-data': {},
      'text/plain': {},
    },
    answers: {
      202: ['The event is stored', z.object({ id: z.string() })],
      400: 'The body is not what its Content-Type says',
      401: 'The hook has a secret, and the signature is missing or wrong',
      404: 'The Webhook pack is not running in this server',
      405: 'The hook takes other methods',
      415: 'The body is compressed, a batch of CloudEvents, or a CloudEvent that is not JSON',
    },
  })
  receive(
    @Param('name') name: string,
    @Req() request: FastifyRequest,
    @Res() reply: FastifyReply,
  ): Promise<void> {
    return deliver(this.hooks, name, request, reply);
  }
}

export async function deliver(
  hooks: Hooks | null,
  name: string,
  request: FastifyRequest,
  reply: FastifyReply,
): Promise<void> {
  if (!hooks) {
    const fix = `Add Webhook to ${nameSetting('packs')}.`;
    throw new Problem(404, 'unknown-pack', `The Webhook pack is not running in this server. ${fix}`);
  }
  const { url, method, headers } = request;
  const body = await readBytes(request, 'event');
  const hungUp = new AbortController();
  reply.raw.once('close', () => hungUp.abort());
  const answer = await hooks
    .receive({ name, method, url, headers, body, signal: hungUp.signal })
    .catch((error: unknown) => {
      throw error instanceof HookRefusal
        ? new Problem(error.status, error.code, error.message, { headers: error.headers })
        : error;
    });
  // As bytes, which Fastify sends under the type that they are given.
  await reply
    .status(answer.status)
    .headers(answer.headers ?? {})
    .send(answer.body && Buffer.from(answer.body));
}
