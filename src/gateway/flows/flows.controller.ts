import { Controller, Delete, Get, Param, Post, Req, Res } from '@nestjs/common';
import { getSchemaPath } from '@nestjs/swagger';
import type { FastifyReply, FastifyRequest } from 'fastify';
import { z } from 'zod';
import type { FlowSummary, Link, Uploaded } from '../../api/responses';
import { Store } from '../../store';
import { type JsonValue, parseJson } from '../../template';
import {
  type ResponseBody,
  diagnosticsSchema,
  linksOf,
  linksSchema,
  path,
  Problem,
  readQuery,
  readText,
  Route,
  sortedBy,
  unlessEmpty,
} from '../http';
import { FlowUploads } from './flow-uploads';

const flowRef = { $ref: getSchemaPath('Flow') };
const flowContent = { 'application/json': flowRef, 'application/x-yaml': flowRef };
const summarySchema = z.object({ name: z.string(), description: z.string().optional(), links: linksSchema });
const uploadedSchema = z.object({ name: z.string(), warnings: diagnosticsSchema, links: linksSchema });
const uploadQuery = z.object({
  dryRun: z
    .enum(['true', 'false'], 'it must be true or false')
    .optional()
    .describe('With true, checks the flow and saves nothing'),
});

@Controller('v1/flows')
export class FlowsController {
  constructor(
    private readonly uploads: FlowUploads,
    private readonly store: Store,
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
    // A bare `?dryRun` is an empty parameter, which elsewhere counts as absent. Here that would save the flow.
    const { dryRun: given } = readQuery(request, uploadQuery);
    const dryRun = given === undefined ? 'dryRun' in (request.query as object) : given === 'true';
    const { name, warnings } = await this.uploads.upload(await readText(request, 'flow'), { dryRun });
    const links = linksOf(request);
    const self = path`/v1/flows/${name}`;
    if (!dryRun) reply.status(201).header('location', links.url(self));
    return { name, warnings, links: [links.to(self, 'self')] };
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
    return {
      flows: versions.map(({ flow: { name, description } }) => ({
        name,
        description: unlessEmpty(description),
        links: [links.to(path`/v1/flows/${name}`, 'self')],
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
  async delete(@Param('flowName') name: string): Promise<void> {
    if (!(await this.store.flows.delete(name))) throw Problem.unknown('flow', name);
  }
}
