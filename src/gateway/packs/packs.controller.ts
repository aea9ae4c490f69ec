import { Controller, Delete, Get, Param, Post, Req, Res } from '@nestjs/common';
import type { FastifyReply, FastifyRequest } from 'fastify';
import { z } from 'zod';
import { Store } from '../../store';
import { mayRegister } from '../access/pack-rights';
import { ActivityLog } from '../activity/activity-log';
import { type ResponseBody, linksOf, linksSchema, path, Problem, readBody, Route, sortedBy } from '../http';
import {
  packResponse,
  packSchema,
  packSummary,
  packSummarySchema,
  registrationSchema,
} from './pack-responses';
import { readPack } from './read-pack';

@Controller('v1/packs')
export class PacksController {
  constructor(
    private readonly store: Store,
    private readonly activity: ActivityLog,
  ) {}

  @Post()
  @Route({
    id: 'pack/registerPack',
    summary: 'Register a pack',
    description:
      'Its id is its name, then `.key.value` for each label in key order. Registering again replaces it.',
    body: registrationSchema,
    answers: { 201: ['The pack, with the links that it needs', packSchema], 400: 'Not a valid pack' },
  })
  async register(
    @Req() request: FastifyRequest,
    @Res({ passthrough: true }) reply: FastifyReply,
  ): Promise<ResponseBody> {
    const definition = readPack(await readBody(request, 'pack'));
    await mayRegister(request, definition, this.store);
    const pack = await this.store.packs.put(definition);
    const links = linksOf(request);
    reply.header('location', links.url(path`/v1/packs/${pack.id}`));
    return packResponse(pack, links);
  }

  @Get()
  @Route({
    id: 'pack/listPacks',
    summary: 'List packs',
    answers: {
      200: ['The packs, by name', z.object({ packs: z.array(packSummarySchema), links: linksSchema })],
    },
  })
  async list(@Req() request: FastifyRequest): Promise<ResponseBody> {
    const links = linksOf(request);
    const packs = sortedBy(
      await this.store.packs.list(),
      ({ name }) => name,
      ({ id }) => id,
    );
    return {
      packs: packs.map((pack) => packSummary(pack, links)),
      links: links.around('/v1/packs', '/v1', '#/pack'),
    };
  }

  @Get(':packId')
  @Route({
    id: 'pack/getPack',
    summary: 'Get a pack',
    answers: { 200: ['The pack', packSchema], 404: 'No such pack' },
  })
  async get(@Param('packId') id: string, @Req() request: FastifyRequest): Promise<ResponseBody> {
    const pack = await this.store.packs.get(id);
    if (!pack) throw Problem.unknown('pack', id);
    return packResponse(pack, linksOf(request));
  }

  @Delete(':packId')
  @Route({
    id: 'pack/deletePack',
    summary: 'Delete a pack',
    answers: { 204: 'Deleted', 404: 'No such pack' },
  })
  async delete(@Param('packId') id: string, @Req() request: FastifyRequest): Promise<void> {
    if (!(await this.store.packs.delete(id))) throw Problem.unknown('pack', id);
    await this.activity.record(request, {
      action: 'pack.delete',
      target: id,
      message: `Deleted the pack ${JSON.stringify(id)}`,
    });
  }
}
