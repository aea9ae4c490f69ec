import { Controller, Delete, Get, Param, Post, Req, Res } from '@nestjs/common';
import type { FastifyReply, FastifyRequest } from 'fastify';
import { z } from 'zod';
import type { FlowSummary, Link, Uploaded } from '../../api/responses';
import { RunService } from '../../service';
import { Store } from '../../store';
import { type JsonValue, parseJson } from '../../template';
import { ActivityLog } from '../activity/activity-log';
import {
  type ResponseBody,
  isFlagSet,
  linksOf,
  linksSchema,
  path,
  Problem,
  queryFlag,
  readText,
  Route,
  sortedBy,
  unlessEmpty,
} from '../http';
import { flowContent } from '../openapi/flow-schemas';
import { flowStateFields, flowStates } from './flow-states';
import { FlowUploads, uploadedSchema } from './flow-uploads';

const summarySchema = z.object({
  name: z.string(),
  description: z.string().optional(),
  ...flowStateFields,
  links: linksSchema,
});
const uploadQuery = z.object({ dryRun: queryFlag.describe('With true, checks the flow and saves nothing') });

@Controller('v1/flows')
export class FlowsController {
  constructor(
    private readonly uploads: FlowUploads,
    private readonly store: Store,
    private readonly service: RunService,
    private readonly activity: ActivityLog,
  ) {}

  @Post()
  @Route({
    id: 'flow/addFlow',
    summary: 'Add or replace a flow',
    description:
      'The body is YAML or JSON, under any type. Runs under way keep the version that they began with.',
    query: uploadQuery,
    body: flowContent,
    answers: {
      200: ['A dry run: the flow can work, and was not saved', uploadedSchema],
      201: ['The flow is live', uploadedSchema],
      400: 'The flow cannot work; an earlier version stays',
    },
  })
  async upload(
    @Req() request: FastifyRequest,
    @Res({ passthrough: true }) reply: FastifyReply,
  ): Promise<Uploaded> {
    const dryRun = isFlagSet(request, 'dryRun');
    const uploaded = await this.uploads.upload(request, await readText(request, 'flow'), { dryRun });
    if (!dryRun) reply.status(201).header('location', linksOf(request).url(path`/v1/flows/${uploaded.name}`));
    return uploaded;
  }

  @Get()
  @Route({
    id: 'flow/listFlows',
    summary: 'List flows',
    answers: { 200: ['The flows, by name', z.object({ flows: z.array(summarySchema), links: linksSchema })] },
  })
  async list(@Req() request: FastifyRequest): Promise<{ flows: FlowSummary[]; links: Link[] }> {
    const links = linksOf(request);
    const versions = sortedBy(await this.store.flows.list(), ({ flow }) => flow.name);
    const stateOf = await flowStates(this.service, 1);
    return {
      flows: versions.map(({ flow, file }) => ({
        name: flow.name,
        description: unlessEmpty(flow.description),
        ...stateOf({ flow, file }),
        links: [links.to(path`/v1/flows/${flow.name}`, 'self')],
      })),
      links: links.around('/v1/flows', '/v1', '#/flow'),
    };
  }

  @Get(':flowName')
  @Route({
    id: 'flow/getFlow',
    summary: 'Get a flow',
    answers: { 200: ['The flow as it was understood, with `links`', flowContent], 404: 'No such flow' },
  })
  async get(@Param('flowName') name: string, @Req() request: FastifyRequest): Promise<ResponseBody> {
    const stored = await this.store.flows.get(name);
    if (!stored) throw Problem.unknown('flow', name);
    const document = parseJson(stored.document) as Map<string, JsonValue>;
    const links = linksOf(request).around(path`/v1/flows/${name}`, '/v1/flows', '#/flow');
    return new Map<string, unknown>([...document, ['links', links]]);
  }

  @Delete(':flowName')
  @Route({
    id: 'flow/deleteFlow',
    summary: 'Delete a flow',
    answers: { 204: 'Deleted; its runs go on', 404: 'No such flow' },
  })
  async delete(@Param('flowName') name: string, @Req() request: FastifyRequest): Promise<void> {
    if (!(await this.store.flows.delete(name))) throw Problem.unknown('flow', name);
    const message = `Deleted the flow ${JSON.stringify(name)}`;
    await this.activity.record(request, { action: 'flow.delete', target: name, flow: name, message });
  }
}
