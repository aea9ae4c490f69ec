import { Controller, Inject, Param, Post, Req } from '@nestjs/common';
import type { FastifyRequest } from 'fastify';
import { z } from 'zod';
import { HookRefusal, type Hooks } from '../../packs';
import { nameSetting } from '../../settings';
import { type ResponseBody, Problem, readBytes, Route } from '../http';
import { HOOKS } from '../parts.module';

@Controller('v1/hooks')
export class HooksController {
  constructor(@Inject(HOOKS) private readonly hooks: Hooks | null) {}

  @Post(':name')
  @Route({
    id: 'hook/postHook',
    summary: 'Deliver a webhook',
    description:
      'Gives the event `name` of the Webhook pack, with the body, headers and query as its payload.',
    idempotent: true,
    body: { 'application/json': {}, 'application/x-www-form-urlencoded': {}, 'text/plain': {} },
    answers: {
      202: ['The event is stored', z.object({ id: z.string() })],
      400: 'The body is not what its Content-Type says',
      401: 'The hook has a secret, and the signature is missing or wrong',
      404: 'The Webhook pack is not running in this server',
      415: 'The body is compressed, a batch of CloudEvents, or a CloudEvent that is not JSON',
    },
  })
  async receive(@Param('name') name: string, @Req() request: FastifyRequest): Promise<ResponseBody> {
    if (!this.hooks) {
      const fix = `Add Webhook to ${nameSetting('packs')}.`;
      throw new Problem(404, 'unknown-pack', `The Webhook pack is not running in this server. ${fix}`);
    }
    const { url, headers } = request;
    const body = await readBytes(request, 'event');
    const { id } = await this.hooks.receive({ name, url, headers, body }).catch((error: unknown) => {
      throw error instanceof HookRefusal ? new Problem(error.status, error.code, error.message) : error;
    });
    return { id };
  }
}
