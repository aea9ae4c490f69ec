import { Controller, Get, Inject, Res } from '@nestjs/common';
import type { FastifyReply } from 'fastify';
import { METRICS_TYPE } from '../../metrics';
import { RunService } from '../../service';
import type { StoredPack } from '../../store';
import { Route } from '../http';
import { packHealth } from '../packs/pack-health';
import { IS_READY, type ReadinessCheck } from '../parts.module';

const isUp = (pack: StoredPack, now: number): boolean => packHealth(pack, now).status === 'live';

@Controller('metrics')
export class MetricsController {
  constructor(
    private readonly service: RunService,
    @Inject(IS_READY) private readonly isReady: ReadinessCheck,
  ) {}

  @Get()
  @Route({
    id: 'info/metrics',
    summary: 'Get the metrics, for Prometheus',
    answers: { 200: ["Prometheus's text format", { 'text/plain': { type: 'string' } }] },
  })
  async metrics(@Res({ passthrough: true }) reply: FastifyReply): Promise<Uint8Array> {
    const text = await this.service.metrics.scrape(this.isReady, isUp);
    reply.type(METRICS_TYPE);
    return Buffer.from(text);
  }
}
