import { Controller, Param, Post, Req } from '@nestjs/common';
import type { FastifyRequest } from 'fastify';
import { z } from 'zod';
import { Router } from '../../routing';
import { type Answer, idempotencyKeyOf, Route } from '../http';
import { eventSchema, readEvent } from './read-event';

@Controller('v1/packs/:packId/events')
export class EventsController {
  constructor(private readonly router: Router) {}

  @Post()
  @Route({
    id: 'event/postEvent',
    summary: 'Send an event',
    idempotent: true,
    body: eventSchema,
    answers: {
      202: ['The event is stored, with all that it starts or wakes', z.object({ id: z.string() })],
      400: 'Not a valid event',
      404: 'No such pack',
      413: 'The event is too large',
      503: 'Not accepted: too much work is waiting. Try again after Retry-After',
    },
  })
  async accept(@Param('packId') packId: string, @Req() request: FastifyRequest): Promise<Answer> {
    const { id } = await this.router.acceptEvent(packId, await readEvent(request), idempotencyKeyOf(request));
    return { id };
  }
}
