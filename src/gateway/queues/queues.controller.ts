import { Controller, Get, Param, Req } from '@nestjs/common';
import type { FastifyRequest } from 'fastify';
import { z } from 'zod';
import type { Action, Link, Queue } from '../../api/responses';
import { currentTime } from '../../clock';
import { Store } from '../../store';
import {
  type ResponseBody,
  JsonText,
  linksOf,
  linksSchema,
  pageQuery,
  path,
  readQuery,
  Route,
  sortedBy,
  Problem,
  type Written,
} from '../http';
import { actionSummary, actionSummarySchema, queueResponse, queueSchema } from './action-responses';

const queuedQuery = z.object({ limit: pageQuery.limit });

@Controller('v1')
export class QueuesController {
  constructor(private readonly store: Store) {}

  @Get('queues')
  @Route({
    id: 'action/listQueues',
    summary: 'Count the actions that no pack has taken',
    description: 'A queue holds the actions that ask for one command of one pack, with the same labels.',
    answers: {
      200: ['The queues that are not empty', z.object({ queues: z.array(queueSchema), links: linksSchema })],
    },
  })
  async list(@Req() request: FastifyRequest): Promise<{ queues: Written<Queue>[]; links: Link[] }> {
    const packs = await this.store.packs.list();
    const queues = sortedBy(
      await this.store.overview.queues(currentTime()),
      ({ first }) => first.packName,
      ({ first }) => first.name,
      ({ first }) => JSON.stringify(first.packLabels),
    );
    return {
      queues: queues.map((queue) => queueResponse(queue, packs)),
      links: linksOf(request).around('/v1/queues', '/v1', '#/action'),
    };
  }

  @Get('queues/:packName')
  @Route({
    id: 'action/listQueuedActions',
    summary: 'List the next actions for the packs of one name',
    query: queuedQuery,
    answers: {
      200: [
        'The untaken actions, the next to be taken first',
        z.object({ actions: z.array(actionSummarySchema), links: linksSchema }),
      ],
      400: 'Not a valid query',
    },
  })
  async queued(@Param('packName') packName: string, @Req() request: FastifyRequest): Promise<ResponseBody> {
    const { limit } = readQuery(request, queuedQuery);
    const actions = await this.store.overview.queued(packName, currentTime(), limit);
    const links = linksOf(request);
    return {
      actions: actions.map((action) => actionSummary(action, links)),
      links: links.around(path`/v1/queues/${packName}`, '/v1/queues', '#/action'),
    };
  }

  @Get('actions/:actionId')
  @Route({
    id: 'action/getAction',
    summary: 'Get an action',
    description: 'Looking takes nothing. A secret in the input shows as its placeholder.',
    answers: {
      200: ['The action', actionSummarySchema.extend({ input: z.unknown() })],
      404: 'No such action',
    },
  })
  async get(@Param('actionId') id: string, @Req() request: FastifyRequest): Promise<Written<Action>> {
    const action = await this.store.overview.action(id);
    if (!action) throw Problem.unknown('action', id);
    return { ...actionSummary(action, linksOf(request)), input: new JsonText(action.input) };
  }
}
