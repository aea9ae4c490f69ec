import { Inject, Module } from '@nestjs/common';
import { HttpAdapterHost } from '@nestjs/core';
import type { FastifyInstance } from 'fastify';
import type { Hooks } from '../../packs';
import { RunService } from '../../service';
import { HeldTakes } from '../actions/held-takes';
import { HOOKS } from '../parts.module';
import { deliver, HooksController } from './hooks.controller';
import { Replies } from './replies';
import { RepliesController } from './replies.controller';
import { HOOK_ROUTE } from './signed-hook';

@Module({ controllers: [HooksController, RepliesController], providers: [HeldTakes, Replies] })
export class HooksModule {
  constructor(
    private readonly host: HttpAdapterHost,
    private readonly service: RunService,
    @Inject(HOOKS) private readonly hooks: Hooks | null,
  ) {}

  onModuleInit(): void {
    const { hooks } = this;
    if (!hooks) return;
    const server = this.host.httpAdapter.getInstance<FastifyInstance>();
    // Only the packs file can ask for another method than POST, so these routes are not part of the API's document.
    if (hooks.methods.length > 0) {
      server.route<{ Params: { name: string } }>({
        method: hooks.methods,
        url: HOOK_ROUTE,
        exposeHeadRoute: false,
        handler: (request, reply) => deliver(hooks, request.params.name, request, reply),
      });
    }
    // Here it also sees what the guard and the limits on bodies refuse.
    server.addHook('onSend', ({ routeOptions, params }, reply, payload, done) => {
      const isProblem = String(reply.getHeader('content-type')).startsWith('application/problem+json');
      if (routeOptions.url === HOOK_ROUTE && isProblem && Buffer.isBuffer(payload)) {
        const problem = JSON.parse(payload.toString()) as { status: number; code: string; detail: string };
        this.service.metrics.hookRefused(
          hooks.refused((params as { name: string }).name, problem),
          problem.code,
        );
      }
      done();
    });
  }
}
