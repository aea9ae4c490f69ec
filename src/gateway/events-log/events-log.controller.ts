import { Controller, Get, Param, Post, Req } from '@nestjs/common';
import type { FastifyRequest } from 'fastify';
import { z } from 'zod';
import type { EventPage, Explanation, LoggedEvent } from '../../api/responses';
import type { Edition } from '../../engine/flow';
import { RunService } from '../../service';
import { Store } from '../../store';
import { stringifyJson } from '../../template';
import {
  type ResponseBody,
  type Fields,
  linksOf,
  pageEnd,
  pageFields,
  pageQuery,
  Problem,
  readBody,
  readQuery,
  Route,
  unlessEmpty,
  type Written,
} from '../http';
import {
  effectResponse,
  effectSchema,
  eventResponse,
  loggedEventSchema,
  positionOf,
} from './event-responses';
import { explanationSchema } from './explanation-schema';

const MOST_EFFECTS = 100;

const listQuery = z.object({
  packName: z.string().optional().describe('Only those from packs of this name'),
  name: z.string().optional().describe('Only those of this name. Needs `packName`'),
  ...pageQuery,
});

const listedSchema = loggedEventSchema.extend({
  dropped: z
    .array(effectSchema)
    .optional()
    .describe('The triggers that it fitted or failed, and that started no run'),
});

const detailSchema = loggedEventSchema.omit({ payloadOmitted: true }).extend({
  effects: z.array(effectSchema).describe(`What it did, in order; at most the last ${MOST_EFFECTS}`),
  moreEffects: z.literal(true).optional(),
});

function editionOf(body: Fields): Edition {
  const edition = stringifyJson(body.value('edition') ?? null);
  if (edition === '2') return 2;
  if (edition === '1' || edition === 'null') return undefined;
  throw Problem.invalid('"edition" must be the number 1 or 2.');
}

@Controller('v1/events')
export class EventsLogController {
  constructor(
    private readonly store: Store,
    private readonly service: RunService,
  ) {}

  @Get()
  @Route({
    id: 'event/listEvents',
    summary: 'List recent events and results',
    query: listQuery,
    answers: {
      200: ['A page, newest first', z.object({ events: z.array(listedSchema), ...pageFields })],
      400: 'Not a valid query',
    },
  })
  async list(@Req() request: FastifyRequest): Promise<Written<EventPage>> {
    const query = readQuery(request, listQuery);
    if (query.name !== undefined && query.packName === undefined) {
      throw Problem.invalid(
        'The query parameter "name" needs "packName", since each pack names its own events.',
      );
    }
    const page = await this.store.events.list(query, { before: query.cursor, limit: query.limit });
    const dropped = await this.store.events.droppedTriggers(page.items.map(({ position }) => position));
    const links = linksOf(request);
    return {
      events: page.items.map((entry) => ({
        ...eventResponse(entry, links),
        dropped: unlessEmpty(
          dropped.filter(({ position }) => position === entry.position).map(effectResponse),
        ),
      })),
      ...pageEnd(page, query, links, '/v1/events', '/v1', '#/event'),
    };
  }

  @Get(':eventId')
  @Route({
    id: 'event/getEvent',
    summary: 'Get an event',
    answers: { 200: ['The event, whole', detailSchema], 404: 'No such event' },
  })
  async get(@Param('eventId') id: string, @Req() request: FastifyRequest): Promise<Written<LoggedEvent>> {
    const entry = await this.store.events.get(positionOf(id));
    if (!entry) throw Problem.unknown('event', id);
    const notes = await this.store.events.notes(entry.position, MOST_EFFECTS + 1);
    return {
      ...eventResponse(entry, linksOf(request)),
      effects: notes.slice(-MOST_EFFECTS).map(effectResponse),
      moreEffects: notes.length > MOST_EFFECTS || undefined,
    };
  }

  @Get(':eventId/explain')
  @Route({
    id: 'event/explainEvent',
    summary: 'Explain what an event did',
    description:
      'What it started and woke, and for each flow that it did not start, which test failed with which values.',
    answers: { 200: ['The explanation', explanationSchema], 404: 'No such event' },
  })
  explain(@Param('eventId') id: string): Promise<Explanation> {
    return this.service.explain(positionOf(id));
  }

  @Post(':eventId/render')
  @Route({
    id: 'event/renderTemplate',
    summary: 'Try a template on an event',
    description: "It sees the event as `Event`, and today's datastore. Nothing is stored.",
    body: z.object({ template: z.string(), edition: z.literal([1, 2]).optional().describe('1 by default') }),
    answers: {
      200: [
        'What the template printed, or why it failed',
        z.union([z.object({ text: z.string() }), z.object({ error: z.string() })]),
      ],
      400: 'Not a valid body',
      404: 'No such event',
    },
  })
  async render(@Param('eventId') id: string, @Req() request: FastifyRequest): Promise<ResponseBody> {
    const body = await readBody(request, 'flow');
    const template = body.requiredText('template', 'the template to render');
    return this.service.tryTemplate(positionOf(id), template, editionOf(body));
  }
}
