import { Controller, Param, Post, Req } from '@nestjs/common';
import type { FastifyRequest } from 'fastify';
import { z } from 'zod';
import { RunService } from '../../service';
import { Problem, readBody, type ResponseBody, Route } from '../http';
import { eventOf, eventSchema } from './read-event';

const MOST_EVENTS = 100;

const keyedEvent = eventSchema.extend({
  idempotencyKey: z.string().optional().describe('As the Idempotency-Key of an event that is sent alone'),
});

@Controller('v1/packs/:packId/events/batch')
export class EventBatchesController {
  constructor(private readonly service: RunService) {}

  @Post()
  @Route({
    id: 'event/postEvents',
    summary: 'Send several events',
    description:
      'They are stored in their order, all or none. Requests that are sent side by side have no order.',
    body: z.object({ events: z.array(keyedEvent).min(1).max(MOST_EVENTS) }),
    answers: {
      202: [
        'The events are stored, with all that they start or wake',
        z.object({ ids: z.array(z.string()) }),
      ],
      400: 'Not a valid list of events',
      404: 'No such pack',
      413: 'Together they are larger than one event may be',
      503: 'Not accepted: too much work is waiting. Try again after Retry-After',
    },
  })
  async accept(@Param('packId') packId: string, @Req() request: FastifyRequest): Promise<ResponseBody> {
    const items = (await readBody(request, 'event')).objects('events');
    if (items.length === 0 || items.length > MOST_EVENTS) {
      throw Problem.invalid(`"events" must list 1 to ${MOST_EVENTS} events, but has ${items.length}.`);
    }
    const events = items.map((item) => ({
      event: eventOf(item),
      key: item.text('idempotencyKey') || undefined,
    }));
    return { ids: (await this.service.acceptEvents(packId, events)).map(({ id }) => id) };
  }
}
