import { Controller, Inject, Param, Post, Req, Res } from '@nestjs/common';
import type { FastifyReply, FastifyRequest } from 'fastify';
import { z } from 'zod';
import { RunService } from '../../service';
import type { Settings } from '../../settings';
import { eventSchema, readEvent } from '../events/read-event';
import {
  type ResponseBody,
  idempotencyKeyOf,
  JsonText,
  linksOf,
  linksSchema,
  path,
  readQuery,
  Route,
} from '../http';
import { SETTINGS } from '../parts.module';
import { HeldTakes } from './held-takes';

const LONGEST_WAIT_SECONDS = 60;
const notSeconds = { error: 'it must be a number of seconds, 0 or more' };

const takeQuery = z.object({
  commandName: z.string().optional().describe('Take only this command'),
  actionName: z.string().optional().describe('The same as commandName'),
  wait: z.coerce
    .number(notSeconds)
    .min(0, notSeconds)
    .optional()
    .describe(`Seconds to wait for an action. More than ${LONGEST_WAIT_SECONDS} counts as that.`),
});

const actionSchema = z.object({ command: z.string(), input: z.unknown(), links: linksSchema });

@Controller('v1/packs/:packId/actions')
export class ActionsController {
  constructor(
    private readonly service: RunService,
    private readonly heldTakes: HeldTakes,
    @Inject(SETTINGS) private readonly settings: Settings,
  ) {}

  @Post('take')
  @Route({
    id: 'action/takeAction',
    summary: 'Take the oldest action that is meant for this pack',
    description: 'If there is none, the request is held until one comes or the wait is over.',
    query: takeQuery,
    idempotent: true,
    answers: {
      200: ['The action, with the link for its result', actionSchema],
      204: 'No action came',
      404: 'No such pack',
    },
  })
  async take(
    @Param('packId') packId: string,
    @Req() request: FastifyRequest,
    @Res({ passthrough: true }) reply: FastifyReply,
  ): Promise<ResponseBody | undefined> {
    const { actionName, commandName, wait } = readQuery(request, takeQuery);
    const action = await this.service.take(packId, {
      command: actionName ?? commandName,
      waitMs:
        wait === undefined
          ? this.settings.takeWaitMs
          : Math.ceil(Math.min(wait, LONGEST_WAIT_SECONDS) * 1000),
      idempotencyKey: idempotencyKeyOf(request),
      signal: this.heldTakes.signalFor(reply),
    });
    if (!action) {
      reply.status(204);
      return undefined;
    }
    const result = path`/v1/packs/${packId}/actions/${action.id}/result`;
    return {
      command: action.command,
      input: new JsonText(action.input),
      links: [linksOf(request).described(result, '#/actionResult')],
    };
  }

  @Post(':actionId/result')
  @Route({
    id: 'actionResult/postResult',
    summary: "Send an action's result",
    description: 'A result named `FATAL` fails the action. A second result changes nothing.',
    body: eventSchema,
    answers: {
      202: 'The result is stored',
      400: 'Not a valid event',
      404: 'No such pack, or no such action for it',
      409: 'The action has not been taken',
    },
  })
  async result(
    @Param('packId') packId: string,
    @Param('actionId') actionId: string,
    @Req() request: FastifyRequest,
  ): Promise<void> {
    await this.service.acceptResult(packId, actionId, await readEvent(request));
  }
}
