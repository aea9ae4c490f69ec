import { Controller, Delete, Get, Param, Put, Req, Res } from '@nestjs/common';
import type { FastifyReply, FastifyRequest } from 'fastify';
import { z } from 'zod';
import type { Item, Link } from '../../api/responses';
import { Store } from '../../store';
import { linksOf, linksSchema, path, Problem, Route, sortedBy, unlessEmpty } from '../http';
import { itemQuery, readItem } from './read-item';

const bytesSchema = { type: 'string', format: 'binary' } as const;
const summarySchema = z.object({
  key: z.string(),
  contentType: z.string(),
  description: z.string().optional(),
  links: linksSchema,
});

/** A stored page must not run its scripts with this server's origin, nor another site load an item as a script. */
const INERT_HEADERS = {
  'content-security-policy': 'sandbox',
  'x-content-type-options': 'nosniff',
  'cross-origin-resource-policy': 'same-origin',
};

@Controller('v1/datastore')
export class DatastoreController {
  constructor(private readonly store: Store) {}

  @Put(':key')
  @Route({
    id: 'datastore/putDatastoreItem',
    summary: 'Store an item',
    description: 'Send a form with the file `value`, or the value itself under its own type.',
    query: itemQuery,
    body: {
      'multipart/form-data': {
        type: 'object',
        required: ['value'],
        properties: { value: bytesSchema, description: { type: 'string' } },
      },
      '*/*': bytesSchema,
    },
    answers: { 201: 'Stored', 204: 'Replaced', 400: 'The value is missing or empty' },
  })
  async put(
    @Param('key') key: string,
    @Req() request: FastifyRequest,
    @Res({ passthrough: true }) reply: FastifyReply,
  ): Promise<void> {
    const outcome = await this.store.datastore.put(await readItem(key, request));
    if (outcome === 'replaced') reply.status(204);
  }

  @Get()
  @Route({
    id: 'datastore/listDatastoreItems',
    summary: 'List items',
    answers: {
      200: ['The items, by key', z.object({ datastore: z.array(summarySchema), links: linksSchema })],
    },
  })
  async list(@Req() request: FastifyRequest): Promise<{ datastore: Item[]; links: Link[] }> {
    const links = linksOf(request);
    const items = sortedBy(await this.store.datastore.list(), ({ key }) => key);
    return {
      datastore: items.map(({ key, contentType, description }) => ({
        key,
        contentType,
        description: unlessEmpty(description),
        links: [links.to(path`/v1/datastore/${key}`, 'self')],
      })),
      links: links.around('/v1/datastore', '/v1', '#/datastore'),
    };
  }

  @Get(':key')
  @Route({
    id: 'datastore/getDatastoreItem',
    summary: "Get an item's value",
    answers: {
      200: ['The stored bytes, under the stored type', { '*/*': bytesSchema }],
      404: 'No such item',
    },
  })
  async get(@Param('key') key: string, @Res({ passthrough: true }) reply: FastifyReply): Promise<Uint8Array> {
    const item = await this.store.datastore.get(key);
    if (!item) throw Problem.unknown('item', key);
    reply.headers(INERT_HEADERS).type(item.contentType);
    return item.value;
  }

  @Delete(':key')
  @Route({
    id: 'datastore/deleteDatastoreItem',
    summary: 'Delete an item',
    answers: { 204: 'Deleted', 404: 'No such item' },
  })
  async delete(@Param('key') key: string): Promise<void> {
    if (!(await this.store.datastore.delete(key))) throw Problem.unknown('item', key);
  }
}
