import { Controller, Param, Post, Req } from '@nestjs/common';
import type { FastifyRequest } from 'fastify';
import { z } from 'zod';
import { RunService } from '../../service';
import { callerOf } from '../access/caller';
import { ActivityLog } from '../activity/activity-log';
import { readBody, Route } from '../http';

const HELD = ['run', 'drop'] as const;

@Controller('v1/flows/:flowName')
export class PausesController {
  constructor(
    private readonly service: RunService,
    private readonly activity: ActivityLog,
  ) {}

  @Post('pause')
  @Route({
    id: 'flow/pauseFlow',
    summary: 'Pause a flow',
    description: 'New runs are queued, and live ones go on. An upload does not end the pause.',
    answers: { 204: 'It is paused', 404: 'No such flow' },
  })
  async pause(@Param('flowName') flow: string, @Req() request: FastifyRequest): Promise<void> {
    if (!(await this.service.control.pauseFlow(flow, callerOf(request)?.name))) return;
    const message = `Paused the flow ${JSON.stringify(flow)}`;
    await this.activity.record(request, { action: 'flow.pause', target: flow, flow, message });
  }

  @Post('resume')
  @Route({
    id: 'flow/resumeFlow',
    summary: "End a flow's pause",
    body: z.object({
      held: z
        .enum(HELD)
        .optional()
        .describe('Whether the queued runs start in order, as by default, or are cancelled'),
    }),
    answers: {
      200: [
        'It is not paused any more',
        z.object({ held: z.number().describe('How many runs the pause had held') }),
      ],
      400: 'Not a valid body',
      404: 'No such flow',
    },
  })
  async resume(@Param('flowName') flow: string, @Req() request: FastifyRequest): Promise<{ held: number }> {
    const body = await readBody(request, 'flow');
    body.refuseOtherKeys(['held']);
    const fate = body.choice('held', HELD, 'run');
    const { held, changed } = await this.service.control.resumeFlow(flow, fate);
    if (!changed) return { held };
    const runs = `${fate === 'run' ? 'started' : 'dropped'} ${held} held ${held === 1 ? 'run' : 'runs'}`;
    const message = `Resumed the flow ${JSON.stringify(flow)}${held > 0 ? `, and ${runs}` : ''}`;
    await this.activity.record(request, { action: 'flow.resume', target: flow, flow, message });
    return { held };
  }
}
