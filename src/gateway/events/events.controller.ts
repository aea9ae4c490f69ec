import { Controller, Param, Post, Req } from '@nestjs/common';
import type { FastifyRequest } from 'fastify';
import { z } from 'zod';
import { RunService } from '../../service';
import { type ResponseBody, idempotencyKeyOf, Route } from '../http';
import { eventSchema, readEvent } from './read-event';

@Controller('v1/packs/:packId/events')
export class EventsController {
  constructor(private readonly service: RunService) {}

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
  async accept(@Param('packId') packId: string, @Req() request: FastifyRequest): Promise<ResponseBody> {
    const { id } = await this.service.acceptEvent(
      packId,
      await readEvent(request),
      idempotencyKeyOf(request),
    );
    return { id };
  }
}
