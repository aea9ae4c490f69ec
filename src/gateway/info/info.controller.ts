import { Controller, Get, Inject, Req, Res } from '@nestjs/common';
import type { FastifyReply, FastifyRequest } from 'fastify';
import { z } from 'zod';
import { Store } from '../../store';
import { type ResponseBody, linksOf, linksSchema, Problem, Route } from '../http';
import { isBrowser } from '../http/media-type';
import { IS_READY, type ReadinessCheck } from '../parts.module';

const linksOnly = z.object({ links: linksSchema });

@Controller()
export class InfoController {
  constructor(
    private readonly store: Store,
    @Inject(IS_READY) private readonly isReady: ReadinessCheck,
  ) {}

  @Get()
  @Route({
    id: 'info/root',
    summary: 'Link to the versions of the API',
    answers: { 200: ['Links', linksOnly], 302: 'A browser is sent to the web console' },
  })
  root(@Req() request: FastifyRequest, @Res({ passthrough: true }) reply: FastifyReply): ResponseBody {
    if (isBrowser(request.headers.accept))
      reply.status(302).header('location', `${request.server.publicUrl.path}/console`);
    const links = linksOf(request);
    return {
      links: [
        links.to('/', 'self'),
        links.to('/swagger#/info', 'help'),
        links.described('/v1', '#!/info/v1'),
      ],
    };
  }

  @Get('v1')
  @Route({ id: 'info/v1', summary: 'Link to the resources', answers: { 200: ['Links', linksOnly] } })
  version(@Req() request: FastifyRequest): ResponseBody {
    const links = linksOf(request);
    return {
      links: [
        ...links.around('/v1', '/', '#!/info/v1'),
        links.described('/health', '#!/info/health'),
        links.described('/v1/packs', '#!/pack/listPacks'),
        links.described('/v1/flows', '#!/flow/listFlows'),
        links.described('/v1/datastore', '#!/datastore/listDatastoreItems'),
        links.described('/v1/audit/flows', '#!/flowAudit/findFlows'),
        links.described('/v1/swagger', ''),
      ],
    };
  }

  @Get('health')
  @Route({
    id: 'info/health',
    summary: 'Check that events can be accepted',
    answers: { 200: 'The database answers', 500: 'It does not' },
  })
  async health(): Promise<void> {
    await this.store.ping().catch(() => {
      throw new Problem(500, 'database-unavailable', 'The database is unavailable.');
    });
  }

  @Get('ready')
  @Route({
    id: 'info/ready',
    summary: 'Check that runs can advance',
    answers: { 200: "The database and Temporal answer, and this process's worker polls", 503: 'Not so' },
  })
  async ready(): Promise<void> {
    await this.store.ping();
    if (!(await this.isReady())) {
      throw new Problem(
        503,
        'not-ready',
        'Temporal or the worker is not up, or this Temporal does not hold the runs. Events are kept meanwhile.',
      );
    }
  }
}
