import { Controller, Get, Req } from '@nestjs/common';
import type { FastifyRequest } from 'fastify';
import { z } from 'zod';
import type { RunCounts } from '../../api/responses';
import { RUN_STATUSES } from '../../api/run-statuses';
import { currentTime } from '../../clock';
import { Store } from '../../store';
import { readQuery, Route, sortedBy, timeResponse, timeSchema } from '../http';

const DAY_MS = 86_400_000;

const countsQuery = z.object({
  since: z.iso
    .datetime({ offset: true, error: 'it must be a time such as 2030-01-31T12:00:00Z' })
    .optional()
    .describe('Count the runs that ended from this time on. The default is 24 hours ago'),
});

const countsSchema = z.object({
  since: timeSchema,
  flows: z.array(
    z.object({ name: z.string(), ...Object.fromEntries(RUN_STATUSES.map((status) => [status, z.number()])) }),
  ),
});

@Controller('v1/run-counts')
export class RunCountsController {
  constructor(private readonly store: Store) {}

  @Get()
  @Route({
    id: 'run/countRuns',
    summary: "Count each flow's live and recent runs",
    query: countsQuery,
    answers: { 200: ['The flows that have such runs, by name', countsSchema], 400: 'Not a valid query' },
  })
  async count(@Req() request: FastifyRequest): Promise<{ since: string; flows: RunCounts[] }> {
    const query = readQuery(request, countsQuery);
    const since = query.since === undefined ? currentTime() - DAY_MS : Date.parse(query.since);
    const counts = Array.from(await this.store.overview.runCounts(since), ([name, each]) => ({
      name,
      ...each,
    }));
    return { since: timeResponse(since), flows: sortedBy(counts, ({ name }) => name) };
  }
}
