import { Controller, Param, Post, Req, Res } from '@nestjs/common';
import type { FastifyReply, FastifyRequest } from 'fastify';
import { z } from 'zod';
import { withDeadline } from '../../sdk/deadline';
import { Store } from '../../store';
import { HeldTakes } from '../actions/held-takes';
import { JsonText, Problem, readQuery, type ResponseBody, Route } from '../http';
import { Replies } from './replies';

/** Under the idle time-outs of common proxies. */
const HOLD_MS = 25_000;

const query = z.object({
  after: z.coerce.number().int().min(0).describe("The id of the hook's event"),
  wait: z.coerce
    .number()
    .min(0)
    .optional()
    .describe(`Seconds to wait. More than ${HOLD_MS / 1000} counts as that.`),
});

@Controller('v1/packs/:packId/replies')
export class RepliesController {
  constructor(
    private readonly store: Store,
    private readonly replies: Replies,
    private readonly held: HeldTakes,
  ) {}

  @Post(':to')
  @Route({
    id: 'hook/awaitReply',
    summary: "Wait for a flow's reply to a hook",
    description: "For the Webhook pack, which holds the sender's request meanwhile.",
    query,
    answers: {
      200: [
        'The reply',
        z.object({
          to: z.string(),
          status: z.number(),
          headers: z.record(z.string(), z.string()),
          body: z.unknown(),
        }),
      ],
      204: 'No reply came',
      404: 'No such Webhook pack',
    },
  })
  async awaitReply(
    @Param('packId') packId: string,
    @Param('to') to: string,
    @Req() request: FastifyRequest,
    @Res({ passthrough: true }) reply: FastifyReply,
  ): Promise<ResponseBody | undefined> {
    const { after, wait = Infinity } = readQuery(request, query);
    if ((await this.store.packs.get(packId))?.name !== 'Webhook') throw Problem.unknown('pack', packId);
    const payload = await withDeadline(
      [this.held.signalFor(reply)],
      Math.min(wait * 1000, HOLD_MS),
      (signal) => this.replies.find(to, after, signal),
    ).catch(() => undefined);
    if (payload !== undefined) return new JsonText(payload);
    reply.status(204);
    return undefined;
  }
}
