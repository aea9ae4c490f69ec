import { Controller, Get, Param, Post, Req } from '@nestjs/common';
import type { FastifyRequest } from 'fastify';
import { z } from 'zod';
import { currentTime } from '../../clock';
import { RunService } from '../../service';
import { Store } from '../../store';
import { callerOf } from '../access/caller';
import { ActivityLog } from '../activity/activity-log';
import { eventSchema, readEvent } from '../events/read-event';
import { linksOf, linksSchema, pageQuery, Problem, readQuery, type ResponseBody, Route } from '../http';
import { takenAction, takenActionSchema } from './action-responses';

const takenQuery = z.object({
  flow: z.string().optional().describe("Only those of this flow's runs"),
  limit: pageQuery.limit,
});

/** Commands that their packs do not answer. */
@Controller('v1')
export class TakenActionsController {
  constructor(
    private readonly store: Store,
    private readonly service: RunService,
    private readonly activity: ActivityLog,
  ) {}

  @Get('taken-actions')
  @Route({
    id: 'action/listTakenActions',
    summary: 'List the actions that were taken and not answered',
    query: takenQuery,
    answers: {
      200: [
        'Those of live runs, the oldest first',
        z.object({ actions: z.array(takenActionSchema), links: linksSchema }),
      ],
      400: 'Not a valid query',
    },
  })
  async list(@Req() request: FastifyRequest): Promise<ResponseBody> {
    const { flow, limit } = readQuery(request, takenQuery);
    const actions = await this.store.overview.taken({ flow, limit });
    const links = linksOf(request);
    return {
      actions: actions.map((action) => takenAction(action, links, currentTime())),
      links: links.around('/v1/taken-actions', '/v1', '#/action'),
    };
  }

  @Post('actions/:actionId/answer')
  @Route({
    id: 'action/answerAction',
    summary: "Give an action's result by hand",
    description: 'It need not have been taken. A result named `FATAL` fails it.',
    body: eventSchema,
    answers: {
      202: 'The result is stored',
      400: 'Not a valid event',
      404: 'No such action',
      409: 'It has been answered or withdrawn',
    },
  })
  async answer(@Param('actionId') id: string, @Req() request: FastifyRequest): Promise<void> {
    const event = await readEvent(request);
    const action = await this.store.overview.action(id);
    if (!action) throw Problem.unknown('action', id);
    await this.service.control.answerCommand(id, event, callerOf(request)?.name);
    const { packName, name, flow, runId } = action;
    const result = JSON.stringify(this.service.secrets.redactOutput(event.name).slice(0, 100));
    const message = `Answered ${packName}.${name} of the run ${runId} by hand, with ${result}`;
    await this.activity.record(request, { action: 'action.answer', target: id, message, flow, runId });
  }
}
