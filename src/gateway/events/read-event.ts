import type { FastifyRequest } from 'fastify';
import { z } from 'zod';
import type { IncomingEvent } from '../../service';
import { isRfc3339, stringifyJson } from '../../template';
import { type Fields, Problem, readBody } from '../http';

export const eventSchema = z
  .object({
    event: z.string().describe("The event's name"),
    payload: z.unknown().optional().describe('Any JSON value'),
    createdAt: z.string().meta({ format: 'date-time' }).optional(),
  })
  .meta({ example: { event: 'Message', payload: { text: 'hello' } } });

/** What a Go program sends for a time that it never set. */
const GO_ZERO_TIME = '0001-01-01T00:00:00Z';

/** The body of an event, or of a result. */
export async function readEvent(request: FastifyRequest): Promise<IncomingEvent> {
  return eventOf(await readBody(request, 'event'));
}

export function eventOf(body: Fields): IncomingEvent {
  const event: IncomingEvent = { name: body.requiredText('event', "the event's name") };
  const payload = body.value('payload') ?? null;
  if (payload !== null) event.payload = stringifyJson(payload);

  const createdAt = body.text('createdAt');
  if (createdAt === undefined || createdAt === GO_ZERO_TIME) return event;
  if (!isRfc3339(createdAt)) {
    throw Problem.invalid(
      '"createdAt" is not an RFC 3339 time. Write it like 2024-03-09T14:05:07Z, or leave it out.',
    );
  }
  return { ...event, createdAt };
}
