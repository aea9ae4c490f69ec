import { Controller, Delete, Get, Inject, Param, Put, Req, Res } from '@nestjs/common';
import type { FastifyReply, FastifyRequest } from 'fastify';
import { z } from 'zod';
import type { Item, Link } from '../../api/responses';
import type { Logger } from '../../logging';
import { Store } from '../../store';
import { ActivityLog } from '../activity/activity-log';
import { linksOf, linksSchema, path, Problem, Route, sortedBy, unlessEmpty } from '../http';
import { LOGGER } from '../parts.module';
import { itemQuery, readItem, whyUnreadable } from './read-item';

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

const LONGEST_WARNING = 500;

/** In the form of RFC 7234, whose text is plain ASCII in quotes. */
function warningHeader(text: string): string {
  return `299 catchflow ${JSON.stringify(text.slice(0, LONGEST_WARNING).replace(/[^ -~]/gu, '?'))}`;
}

@Controller('v1/datastore')
export class DatastoreController {
  constructor(
    private readonly store: Store,
    private readonly activity: ActivityLog,
    @Inject(LOGGER) private readonly logger: Logger,
  ) {}

  @Put(':key')
  @Route({
    id: 'datastore/putDatastoreItem',
    summary: 'Store an item',
    description:
      'Send a form with the file `value`, or the value itself under its own type. A value that is not what its type says is stored too, and the answer has a `Warning` header.',
    query: itemQuery,
    body: {
      'multipart/form-data': {
        type: 'object',
        required: ['value'],
        properties: { value: bytesSchema, description: { type: 'string' } },
      },
      'application/octet-stream': bytesSchema,
      '*/*': bytesSchema,
    },
    answers: { 201: 'Stored', 204: 'Replaced', 400: 'The value is missing or empty' },
  })
  async put(
    @Param('key') key: string,
    @Req() request: FastifyRequest,
    @Res({ passthrough: true }) reply: FastifyReply,
  ): Promise<void> {
    const item = await readItem(key, request);
    const outcome = await this.store.datastore.put(item);
    if (outcome === 'replaced') reply.status(204);
    const message = `${outcome === 'replaced' ? 'Replaced' : 'Stored'} the datastore item ${JSON.stringify(key)}`;
    await this.activity.record(request, { action: 'item.put', target: key, message });

    // Flyte stores it all the same.
    const fault = whyUnreadable(item);
    if (fault === undefined) return;
    this.logger.warn({ key }, fault);
    reply.header('warning', warningHeader(fault));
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
      200: [
        'The stored bytes, under the stored type',
        { 'application/octet-stream': bytesSchema, '*/*': bytesSchema },
      ],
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
  async delete(@Param('key') key: string, @Req() request: FastifyRequest): Promise<void> {
    if (!(await this.store.datastore.delete(key))) throw Problem.unknown('item', key);
    const message = `Deleted the datastore item ${JSON.stringify(key)}`;
    await this.activity.record(request, { action: 'item.delete', target: key, message });
  }
}
