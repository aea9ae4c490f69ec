import { Controller, Get, Req } from '@nestjs/common';
import type { FastifyRequest } from 'fastify';
import { z } from 'zod';
import type { ActivityPage } from '../../api/operating';
import { Store } from '../../store';
import { linksOf, pageEnd, pageFields, pageQuery, readQuery, Route, timeResponse, timeSchema } from '../http';

const listQuery = z.object({
  flow: z.string().optional().describe('Only what was done to this flow and its runs'),
  ...pageQuery,
});

const activitySchema = z.object({
  id: z.string(),
  time: timeSchema,
  by: z.string().optional().describe('Absent without access control'),
  action: z.string().describe('Such as flow.upload, run.cancel or token.create'),
  target: z.string().describe('The name or id of what it was done to'),
  message: z.string(),
  flow: z.string().optional(),
  runId: z.string().optional(),
});

@Controller('v1/activity')
export class ActivityController {
  constructor(private readonly store: Store) {}

  @Get()
  @Route({
    id: 'operating/listActivity',
    summary: 'List who did what',
    query: listQuery,
    answers: {
      200: ['A page, newest first', z.object({ activity: z.array(activitySchema), ...pageFields })],
      400: 'Not a valid query',
    },
  })
  async list(@Req() request: FastifyRequest): Promise<ActivityPage> {
    const query = readQuery(request, listQuery);
    const page = await this.store.operating.activity.list(query.flow, {
      before: query.cursor,
      limit: query.limit,
    });
    return {
      activity: page.items.map(({ id, time, ...deed }) => ({
        id: String(id),
        time: timeResponse(time),
        ...deed,
      })),
      ...pageEnd(page, query, linksOf(request), '/v1/activity', '/v1', '#/operating'),
    };
  }
}
