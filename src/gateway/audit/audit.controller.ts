import { Controller, Get, Param, Req } from '@nestjs/common';
import type { FastifyRequest } from 'fastify';
import { z } from 'zod';
import { Store } from '../../store';
import { type ResponseBody, linksOf, linksSchema, readQuery, Route, withQuery } from '../http';
import { RunFinder } from '../search/run-finder';
import { AuditResponses, auditedRunSchema } from './audit-responses';
import { auditQuery, filterOf } from './audit-query';

const LIST = '/v1/audit/flows';
const MOST_RUNS = 10_000;

@Controller(LIST)
export class AuditController {
  constructor(
    private readonly store: Store,
    private readonly finder: RunFinder,
    private readonly answers: AuditResponses,
  ) {}

  @Get()
  @Route({
    id: 'flowAudit/findFlows',
    summary: 'Find runs by their actions',
    description:
      'All filters must hold for one action. An answer too large to give whole has a `next` link to the rest.',
    query: auditQuery,
    answers: {
      200: [
        'The runs, latest such action first',
        z.object({ flows: z.array(auditedRunSchema), links: linksSchema }),
      ],
    },
  })
  async find(@Req() request: FastifyRequest): Promise<ResponseBody> {
    const query = readQuery(request, auditQuery);
    const { start, limit } = query;
    const ids = await this.store.audit.findRuns(filterOf(query), start, Math.min(limit, MOST_RUNS + 1));
    const links = linksOf(request);
    const { flows, used } = await this.answers.many(ids.slice(0, MOST_RUNS), links);
    const rest = links.to(withQuery(LIST, { ...query, start: start + used, limit: limit - used }), 'next');
    return {
      flows,
      links: [...links.around(LIST, '/v1', '#/flowExecs'), ...(used < ids.length ? [rest] : [])],
    };
  }

  @Get(':correlationId')
  @Route({
    id: 'flowAudit/getAuditedFlow',
    summary: "Get a run's steps and actions",
    answers: { 200: ['The run', auditedRunSchema], 404: 'No such run' },
  })
  async get(@Param('correlationId') id: string, @Req() request: FastifyRequest): Promise<ResponseBody> {
    return this.answers.one(await this.finder.get(id), linksOf(request));
  }
}
