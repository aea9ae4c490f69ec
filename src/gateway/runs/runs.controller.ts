import { Controller, Get, Param, Req } from '@nestjs/common';
import type { FastifyRequest } from 'fastify';
import { z } from 'zod';
import type { HistoryPage, Run, RunPage } from '../../api/responses';
import { Store } from '../../store';
import { linksOf, pageEnd, pageFields, pageQuery, path, readQuery, Route, type Written } from '../http';
import { runFilterSchema } from '../search/run-filter';
import { RunFinder } from '../search/run-finder';
import { historyResponse, RunResponses } from './run-responses';
import { historySchema, incompleteSchema, runSchema, runSummarySchema } from './run-schemas';

const listQuery = runFilterSchema.extend(pageQuery);
const historyQuery = z.object(pageQuery);

@Controller('v1')
export class RunsController {
  constructor(
    private readonly store: Store,
    private readonly finder: RunFinder,
    private readonly answers: RunResponses,
  ) {}

  @Get('runs')
  @Route({
    id: 'run/listRuns',
    summary: 'List and search runs',
    query: listQuery,
    answers: {
      200: [
        'A page, newest first',
        z.object({ runs: z.array(runSummarySchema), incomplete: incompleteSchema, ...pageFields }),
      ],
      400: 'Not a valid query',
    },
  })
  async list(@Req() request: FastifyRequest): Promise<RunPage> {
    const query = readQuery(request, listQuery);
    const page = await this.finder.list(query, { before: query.cursor, limit: query.limit });
    const links = linksOf(request);
    return {
      runs: await this.answers.summaries(page.items, links),
      incomplete: page.incomplete,
      ...pageEnd(page, query, links, '/v1/runs', '/v1', '#/run'),
    };
  }

  @Get('runs/:runId')
  @Route({
    id: 'run/getRun',
    summary: 'Get a run',
    answers: { 200: ['The run as of its latest step', runSchema], 404: 'No such run' },
  })
  async get(@Param('runId') id: string, @Req() request: FastifyRequest): Promise<Written<Run>> {
    return this.answers.whole(await this.finder.get(id), linksOf(request));
  }

  @Get('runs/:runId/history')
  @Route({
    id: 'run/getRunHistory',
    summary: "Page back through a run's history",
    query: historyQuery,
    answers: {
      200: [
        'A page, oldest entry first. The next page is earlier',
        z.object({ history: historySchema, ...pageFields }),
      ],
      400: 'Not a valid query',
      404: 'No such run',
    },
  })
  async history(@Param('runId') given: string, @Req() request: FastifyRequest): Promise<HistoryPage> {
    const query = readQuery(request, historyQuery);
    const { id } = await this.finder.get(given);
    const page = await this.store.runs.history(id, { before: query.cursor, limit: query.limit });
    const run = path`/v1/runs/${id}`;
    return {
      history: historyResponse(page.items),
      ...pageEnd(page, query, linksOf(request), `${run}/history`, run, '#/run'),
    };
  }
}
