import { Controller, Get, Param, Post, Req, Res } from '@nestjs/common';
import type { FastifyReply, FastifyRequest } from 'fastify';
import { z } from 'zod';
import type { HistoryPage, Run, RunPage } from '../../api/responses';
import { RUN_STATUSES } from '../../api/run-statuses';
import type { RunRecord } from '../../ledger/records';
import { RunService } from '../../service';
import { Store } from '../../store';
import { stringifyJson } from '../../template';
import {
  type ResponseBody,
  idempotencyKeyOf,
  linksOf,
  pageEnd,
  pageFields,
  pageQuery,
  path,
  Problem,
  readBody,
  readQuery,
  Route,
  type Written,
} from '../http';
import { historyResponse, RunResponses, runSummary } from './run-responses';
import { historySchema, runSchema, runSummarySchema } from './run-schemas';

const listQuery = z.object({
  flow: z.string().optional().describe('Only runs of the flow with this name'),
  status: z.enum(RUN_STATUSES, `it must be one of ${RUN_STATUSES.join(', ')}`).optional(),
  parent: z.string().optional().describe('Only the children of the run with this id'),
  ...pageQuery,
});
const historyQuery = z.object(pageQuery);

@Controller('v1')
export class RunsController {
  constructor(
    private readonly store: Store,
    private readonly service: RunService,
    private readonly answers: RunResponses,
  ) {}

  @Post('flows/:flowName/runs')
  @Route({
    id: 'run/startRun',
    summary: 'Start a script flow',
    idempotent: true,
    body: z.object({ input: z.unknown().optional().describe("Any JSON value: the flow's `Input`") }),
    answers: {
      201: ['The run is stored, and will start', z.object({ id: z.string() })],
      400: 'Not a valid body, or a step flow',
      404: 'No such flow',
      409: 'Skipped, since another run holds its concurrency key',
    },
  })
  async start(
    @Param('flowName') flowName: string,
    @Req() request: FastifyRequest,
    @Res({ passthrough: true }) reply: FastifyReply,
  ): Promise<ResponseBody> {
    const input = stringifyJson((await readBody(request, 'event')).value('input') ?? null);
    const { id } = await this.service.startRun(flowName, input, idempotencyKeyOf(request));
    reply.header('location', linksOf(request).url(path`/v1/runs/${id}`));
    return { id };
  }

  @Get('runs')
  @Route({
    id: 'run/listRuns',
    summary: 'List runs',
    query: listQuery,
    answers: {
      200: ['A page, newest first', z.object({ runs: z.array(runSummarySchema), ...pageFields })],
      400: 'Not a valid query',
    },
  })
  async list(@Req() request: FastifyRequest): Promise<RunPage> {
    const query = readQuery(request, listQuery);
    const page = await this.store.runs.list(query, { before: query.cursor, limit: query.limit });
    const links = linksOf(request);
    return {
      runs: page.items.map((run) => runSummary(run, links)),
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
    return this.answers.whole(await this.find(id), linksOf(request));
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
  async history(@Param('runId') id: string, @Req() request: FastifyRequest): Promise<HistoryPage> {
    const query = readQuery(request, historyQuery);
    await this.find(id);
    const page = await this.store.runs.history(id, { before: query.cursor, limit: query.limit });
    const run = path`/v1/runs/${id}`;
    return {
      history: historyResponse(page.items),
      ...pageEnd(page, query, linksOf(request), `${run}/history`, run, '#/run'),
    };
  }

  @Post('runs/:runId/cancel')
  @Route({
    id: 'run/cancelRun',
    summary: 'Cancel a run',
    description: 'Its children are cancelled too, and the commands that no pack has taken are withdrawn.',
    answers: { 202: 'The cancel is stored, or the run had already ended', 404: 'No such run' },
  })
  async cancel(@Param('runId') id: string): Promise<void> {
    await this.service.cancelRun(id);
  }

  private async find(id: string): Promise<RunRecord> {
    const run = await this.store.runs.get(id);
    if (!run) throw Problem.unknown('run', id);
    return run;
  }
}
