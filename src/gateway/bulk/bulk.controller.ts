import { isDeepStrictEqual } from 'node:util';
import { Controller, Get, Inject, Param, Post, Req, Res } from '@nestjs/common';
import type { FastifyReply, FastifyRequest } from 'fastify';
import { z } from 'zod';
import type { BulkAction, BulkActionPage } from '../../api/operating';
import { currentTime } from '../../clock';
import type { Settings } from '../../settings';
import { Store } from '../../store';
import type { BulkRecord, StoredBulk } from '../../store/operating';
import { callerOf } from '../access/caller';
import { ActivityLog } from '../activity/activity-log';
import {
  idempotencyKeyOf,
  isFlagSet,
  linksOf,
  pageEnd,
  pageFields,
  pageQuery,
  Problem,
  readBody,
  readQuery,
  Route,
} from '../http';
import { SETTINGS } from '../parts.module';
import { runFilterSchema } from '../search/run-filter';
import { RunFinder } from '../search/run-finder';
import { ACTIONS, bulkResponse, bulkSchema } from './bulk-response';
import { BulkRunner } from './bulk-runner';
import { chooseRuns, readFilter } from './choose-runs';

/** Two people who ask for the same rerun within this time mean one. A cancel and a retry act once by themselves. */
const SAME_CLICK_MS = 10_000;

const listQuery = z.object(pageQuery);

@Controller('v1')
export class BulkController {
  constructor(
    private readonly store: Store,
    private readonly finder: RunFinder,
    private readonly runner: BulkRunner,
    private readonly activity: ActivityLog,
    @Inject(SETTINGS) private readonly settings: Settings,
  ) {}

  @Post('runs/bulk')
  @Route({
    id: 'run/startBulkAction',
    summary: 'Cancel, retry or rerun all runs that fit a filter',
    description: 'The runs are chosen now, and acted on in the background.',
    idempotent: true,
    body: z.object({ action: z.enum(ACTIONS), filter: runFilterSchema, dryRun: z.boolean().optional() }),
    answers: {
      200: ['A dry run: how many runs it would act on', z.object({ count: z.number() })],
      202: ['The bulk action is stored, and will be carried out', bulkSchema],
      400: 'Not a valid body, or too many runs',
    },
  })
  async start(
    @Req() request: FastifyRequest,
    @Res({ passthrough: true }) reply: FastifyReply,
  ): Promise<BulkAction | { count: number }> {
    const body = await readBody(request, 'flow');
    body.refuseOtherKeys(['action', 'filter', 'dryRun']);
    const [action, filter] = [body.choice('action', ACTIONS), readFilter(body)];
    const dryRun = body.flag('dryRun') || isFlagSet(request, 'dryRun');
    const runIds = await chooseRuns(this.finder, action, filter);
    const count = runIds.length;
    if (dryRun) return { count };

    const createdAt = currentTime();
    const asked: BulkRecord = {
      ...{ action, filter: { ...filter }, count, done: 0, skipped: 0, skips: [], createdAt },
      by: callerOf(request)?.name,
      idempotencyKey: idempotencyKeyOf(request),
      endedAt: count === 0 ? createdAt : undefined,
    };
    const { bulk, isNew } = await this.store.operating.bulk.add(asked, runIds, (earlier) =>
      this.repeats(asked, earlier),
    );
    if (isNew) {
      this.runner.wake();
      const message = `Began to ${action} ${count} ${count === 1 ? 'run' : 'runs'}, by the filter ${JSON.stringify(filter)}`;
      await this.activity.record(request, {
        action: `bulk.${action}`,
        target: String(bulk.id),
        message,
        flow: filter.flow,
      });
    }
    const links = linksOf(request);
    reply.status(202).header('location', links.url(`/v1/bulk-actions/${bulk.id}`));
    return bulkResponse(bulk, links);
  }

  @Get('bulk-actions')
  @Route({
    id: 'run/listBulkActions',
    summary: 'List bulk actions',
    query: listQuery,
    answers: {
      200: ['A page, newest first', z.object({ bulkActions: z.array(bulkSchema), ...pageFields })],
      400: 'Not a valid query',
    },
  })
  async list(@Req() request: FastifyRequest): Promise<BulkActionPage> {
    const query = readQuery(request, listQuery);
    const page = await this.store.operating.bulk.list({ before: query.cursor, limit: query.limit });
    const links = linksOf(request);
    return {
      bulkActions: page.items.map((bulk) => bulkResponse(bulk, links)),
      ...pageEnd(page, query, links, '/v1/bulk-actions', '/v1', '#/run'),
    };
  }

  @Get('bulk-actions/:bulkId')
  @Route({
    id: 'run/getBulkAction',
    summary: "Get a bulk action's progress",
    answers: { 200: ['The bulk action', bulkSchema], 404: 'No such bulk action' },
  })
  async get(@Param('bulkId') id: string, @Req() request: FastifyRequest): Promise<BulkAction> {
    return bulkResponse(await this.find(id), linksOf(request));
  }

  @Post('bulk-actions/:bulkId/stop')
  @Route({
    id: 'run/stopBulkAction',
    summary: 'Stop a bulk action',
    answers: { 200: ['It acts on no further run', bulkSchema], 404: 'No such bulk action' },
  })
  async stop(@Param('bulkId') id: string, @Req() request: FastifyRequest): Promise<BulkAction> {
    const { bulk: repository } = this.store.operating;
    const found = await this.find(id);
    const stopped = await this.store.write(async (transaction) => {
      const bulk = await repository.get(found.id, transaction);
      if (!bulk || bulk.endedAt !== undefined) return false;
      await repository.save({ ...bulk, endedAt: currentTime() }, transaction);
      return true;
    });
    if (stopped) {
      const message = `Stopped the bulk ${found.action} ${id}`;
      await this.activity.record(request, {
        action: 'bulk.stop',
        target: id,
        message,
        flow: found.filter.flow,
      });
    }
    return this.get(id, request);
  }

  private repeats(asked: BulkRecord, earlier: StoredBulk): boolean {
    const age = asked.createdAt - earlier.createdAt;
    const hasSameKey = asked.idempotencyKey !== undefined && asked.idempotencyKey === earlier.idempotencyKey;
    if (hasSameKey && age < this.settings.idempotencyWindowMs) return true;
    const isSame = asked.action === earlier.action && isDeepStrictEqual(asked.filter, earlier.filter);
    const isRecent = earlier.endedAt === undefined || (age < SAME_CLICK_MS && earlier.count > 0);
    return asked.action === 'rerun' && isSame && isRecent;
  }

  private async find(id: string): Promise<StoredBulk> {
    const bulk = /^\d{1,15}$/.test(id) ? await this.store.operating.bulk.get(Number(id)) : undefined;
    if (!bulk) throw Problem.unknown('bulk-action', id);
    return bulk;
  }
}
