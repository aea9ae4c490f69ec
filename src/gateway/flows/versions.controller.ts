import { Controller, Get, Param, Post, Req } from '@nestjs/common';
import type { FastifyRequest } from 'fastify';
import { z } from 'zod';
import type { VersionPage } from '../../api/operating';
import type { FlowSource, Uploaded } from '../../api/responses';
import { Store, type StoredFlow } from '../../store';
import {
  linksOf,
  linksSchema,
  pageEnd,
  pageFields,
  pageQuery,
  path,
  Problem,
  readQuery,
  Route,
  timeResponse,
  timeSchema,
  type Written,
} from '../http';
import { sourceResponse, sourceSchema } from '../sources/source-response';
import { FlowUploads, uploadedSchema } from './flow-uploads';

const listQuery = z.object(pageQuery);

const versionSchema = z.object({
  version: z.string(),
  createdAt: timeSchema,
  author: z.string().optional(),
  file: z.string().optional().describe('The file that `--flows` loaded it from'),
  restoredFrom: z.string().optional().describe('The version whose text it brought back'),
  live: z.boolean(),
  links: linksSchema,
});

@Controller('v1/flows/:flowName/versions')
export class VersionsController {
  constructor(
    private readonly store: Store,
    private readonly uploads: FlowUploads,
  ) {}

  @Get()
  @Route({
    id: 'flow/listVersions',
    summary: "List a flow's versions",
    query: listQuery,
    answers: {
      200: ['A page, newest first', z.object({ versions: z.array(versionSchema), ...pageFields })],
      400: 'Not a valid query',
      404: 'No version of such a flow is kept',
    },
  })
  async list(@Param('flowName') name: string, @Req() request: FastifyRequest): Promise<VersionPage> {
    const query = readQuery(request, listQuery);
    const page = await this.store.flows.versions(name, { before: query.cursor, limit: query.limit });
    if (page.items.length === 0 && query.cursor === undefined) throw Problem.unknown('flow', name);
    const links = linksOf(request);
    const flow = path`/v1/flows/${name}`;
    return {
      versions: page.items.map(({ id, createdAt, isLive, ...origin }) => ({
        version: id,
        createdAt: timeResponse(createdAt),
        ...origin,
        live: isLive,
        links: [links.to(`${flow}/versions/${id}`, 'self')],
      })),
      ...pageEnd(page, query, links, `${flow}/versions`, flow, '#/flow'),
    };
  }

  @Get(':version')
  @Route({
    id: 'flow/getVersion',
    summary: "Get a version's text and graph",
    answers: { 200: ['The version', sourceSchema], 404: 'No such version' },
  })
  async get(@Param('flowName') name: string, @Param('version') id: string): Promise<Written<FlowSource>> {
    return sourceResponse(await this.find(name, id));
  }

  @Post(':version/restore')
  @Route({
    id: 'flow/restoreVersion',
    summary: "Upload an earlier version's text again",
    answers: {
      201: ['It is live, as a new version', uploadedSchema],
      400: 'It cannot work any more',
      404: 'No such version',
    },
  })
  async restore(
    @Param('flowName') name: string,
    @Param('version') id: string,
    @Req() request: FastifyRequest,
  ): Promise<Uploaded> {
    return this.uploads.upload(request, (await this.find(name, id)).source, { restoredFrom: id });
  }

  private async find(name: string, id: string): Promise<StoredFlow> {
    const stored = await this.store.flows.getVersion(id);
    if (stored?.flow.name !== name) throw Problem.unknown('version', id);
    return stored;
  }
}
