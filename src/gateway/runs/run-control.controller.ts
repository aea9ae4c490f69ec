import { Controller, Param, Post, Req, Res } from '@nestjs/common';
import type { FastifyReply, FastifyRequest } from 'fastify';
import { z } from 'zod';
import type { RunRecord } from '../../ledger/records';
import { RunService } from '../../service';
import { stringifyJson } from '../../template';
import { callerOf } from '../access/caller';
import { ActivityLog } from '../activity/activity-log';
import { idempotencyKeyOf, isFlagSet, linksOf, path, queryFlag, readBody, Route } from '../http';
import { RunFinder } from '../search/run-finder';
import { readStandIn, standInSchema } from './stand-in';

const newRun = z.object({ id: z.string() });

/** Starts, cancels and repairs one run. */
@Controller('v1')
export class RunControlController {
  constructor(
    private readonly service: RunService,
    private readonly finder: RunFinder,
    private readonly activity: ActivityLog,
  ) {}

  @Post('flows/:flowName/runs')
  @Route({
    id: 'run/startRun',
    summary: 'Start a flow',
    idempotent: true,
    body: z.object({
      input: z.unknown().optional().describe("Any JSON value: the flow's `Input`"),
      event: standInSchema.optional(),
    }),
    answers: {
      201: ['The run is stored, and will start', newRun],
      400: 'Not a valid body, an input that does not fit, or a step flow without an event',
      404: 'No such flow or event',
      409: 'Skipped, since another run holds its concurrency key',
    },
  })
  async start(
    @Param('flowName') flowName: string,
    @Req() request: FastifyRequest,
    @Res({ passthrough: true }) reply: FastifyReply,
  ): Promise<{ id: string }> {
    const body = await readBody(request, 'event');
    const given = body.value('input') ?? null;
    const event = readStandIn(body);
    const key = idempotencyKeyOf(request);
    const { id } = await (event
      ? this.service.control.startWithEvent(
          flowName,
          { input: given === null ? undefined : stringifyJson(given), event },
          key,
        )
      : this.service.startRun(flowName, stringifyJson(given), key));
    return created(id, reply);
  }

  @Post('runs/:runId/cancel')
  @Route({
    id: 'run/cancelRun',
    summary: 'Cancel a run',
    description: 'Its children are cancelled too, and the commands that no pack has taken are withdrawn.',
    query: z.object({ force: queryFlag.describe('With true, its clean-up is skipped or cut short') }),
    answers: { 202: 'The cancel is stored, or the run had already ended', 404: 'No such run' },
  })
  async cancel(@Param('runId') id: string, @Req() request: FastifyRequest): Promise<void> {
    const force = isFlagSet(request, 'force');
    const run = await this.finder.get(id);
    await this.service.cancelRun(run.id, force, callerOf(request)?.name);
    if (run.outcome) return;
    await this.record(
      request,
      'cancel',
      run,
      `Cancelled the run ${run.id}${force ? ', with no clean-up' : ''}`,
    );
  }

  @Post('runs/:runId/retry')
  @Route({
    id: 'run/retryRun',
    summary: 'Go on from where a run failed',
    description:
      'A new run has the variables and the version of that moment. No earlier command is sent again.',
    answers: {
      201: ['The new run is stored', newRun],
      404: 'No such run',
      409: 'It did not fail, was retried already, or its undos have run',
    },
  })
  async retry(
    @Param('runId') id: string,
    @Req() request: FastifyRequest,
    @Res({ passthrough: true }) reply: FastifyReply,
  ): Promise<{ id: string }> {
    const run = await this.finder.get(id);
    const retry = await this.service.control.retryRun(run.id, callerOf(request)?.name);
    await this.record(request, 'retry', run, `Retried the run ${run.id} as ${retry.id}`);
    return created(retry.id, reply);
  }

  @Post('runs/:runId/rerun')
  @Route({
    id: 'run/rerunRun',
    summary: 'Run a run again from the start',
    description: 'A new run has the same trigger or input, and the live version of the flow.',
    answers: {
      201: ['The new run is stored', newRun],
      404: 'No such run, or its flow is gone',
      409: 'It is being run again already, or the start was skipped',
    },
  })
  async rerun(
    @Param('runId') id: string,
    @Req() request: FastifyRequest,
    @Res({ passthrough: true }) reply: FastifyReply,
  ): Promise<{ id: string }> {
    const run = await this.finder.get(id);
    const rerun = await this.service.control.rerunRun(run.id, callerOf(request)?.name);
    await this.record(request, 'rerun', run, `Ran the run ${run.id} again as ${rerun.id}`);
    return created(rerun.id, reply);
  }

  private record(
    request: FastifyRequest,
    verb: string,
    { id, flow }: RunRecord,
    message: string,
  ): Promise<void> {
    return this.activity.record(request, { action: `run.${verb}`, target: id, message, flow, runId: id });
  }
}

function created(id: string, reply: FastifyReply): { id: string } {
  reply.header('location', linksOf(reply.request).url(path`/v1/runs/${id}`));
  return { id };
}
