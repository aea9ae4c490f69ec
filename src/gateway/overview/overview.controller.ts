import { Controller, Get, Req } from '@nestjs/common';
import type { FastifyRequest } from 'fastify';
import { z } from 'zod';
import type { Overview } from '../../api/operating';
import { currentTime } from '../../clock';
import { RunService } from '../../service';
import { Store } from '../../store';
import { PERIOD_NAMES } from '../../store/operating';
import { pausesOf } from '../flows/flow-states';
import { linksOf, readQuery, Route, sortedBy, type Written } from '../http';
import { packSummary } from '../packs/pack-responses';
import { questionResponse } from '../questions/question-response';
import { queueResponse, takenAction } from '../queues/action-responses';
import { Indexer } from '../search/indexer';
import { overviewSchema } from './overview-schema';
import { historyResponse } from './tally-responses';

const LONGEST_LIST = 50;
const UNANSWERED_MS = 5 * 60_000;
const UNTAKEN_MS = 60_000;

const overviewQuery = z.object({
  period: z.enum(PERIOD_NAMES, `it must be one of ${PERIOD_NAMES.join(', ')}`).default('day'),
  flow: z.string().optional().describe('Only what concerns this flow. Queues and packs are shared, and stay'),
});

@Controller('v1/overview')
export class OverviewController {
  constructor(
    private readonly store: Store,
    private readonly service: RunService,
    private readonly indexer: Indexer,
  ) {}

  @Get()
  @Route({
    id: 'operating/getOverview',
    summary: 'Say what needs attention, and how runs have gone',
    query: overviewQuery,
    answers: { 200: ['The overview', overviewSchema], 400: 'Not a valid query' },
  })
  async get(@Req() request: FastifyRequest): Promise<Written<Overview>> {
    const { period, flow } = readQuery(request, overviewQuery);
    const isComplete = await this.indexer.catchUp();
    const now = currentTime();
    const [tallies, questions, taken, queues, packs, pauses] = await Promise.all([
      this.store.operating.tallies.read(period, flow, now, LONGEST_LIST),
      this.service.control.questions({ limit: LONGEST_LIST }),
      this.store.overview.taken({ flow, until: now - UNANSWERED_MS, limit: LONGEST_LIST }),
      this.store.overview.queues(now),
      this.store.packs.list(),
      pausesOf(this.service),
    ]);
    const links = linksOf(request);
    const concerns = (name: string): boolean => name === (flow ?? name);
    const allQueues = sortedBy(
      queues.map((queue) => queueResponse(queue, packs)),
      ({ oldestAt }) => oldestAt,
    );
    const allPacks = sortedBy(packs, ({ id }) => id).map((pack) => packSummary(pack, links));
    return {
      ...historyResponse(period, tallies),
      questions: questions.items
        .filter((each) => concerns(each.flow))
        .map((each) => questionResponse(each, links)),
      stuckCommands: taken.map((action) => takenAction(action, links, now)),
      stuckQueues: allQueues
        .filter(({ oldestAt }) => Date.parse(oldestAt) <= now - UNTAKEN_MS)
        .slice(0, LONGEST_LIST),
      packsDown: allPacks.filter(({ status }) => status !== 'live').slice(0, LONGEST_LIST),
      pausedFlows: [...pauses]
        .filter(([name]) => concerns(name))
        .map(([name, pause]) => ({ name, ...pause })),
      incomplete: isComplete ? undefined : true,
    };
  }
}
