import { type BeforeApplicationShutdown, Controller, Inject, Post, Req, Res } from '@nestjs/common';
import type { FastifyReply, FastifyRequest } from 'fastify';
import { PassThrough } from 'node:stream';
import type { BacktestLine } from '../../api/backtest';
import { describeError } from '../../logging';
import { BacktestService } from '../../service/backtest/backtest-service';
import type { Settings } from '../../settings';
import { Store } from '../../store';
import { Problem, readBody, readQuery, Route } from '../http';
import { SETTINGS } from '../parts.module';
import { backtestQuery, reportSchema, requestSchema } from './backtest-schemas';
import { readOrder } from './read-order';

/** Clients and proxies give up on an answer that is silent for long. */
const HEARTBEAT_MS = 10_000;
const STOPPED = 'The server is shutting down, so the backtest was stopped. Try again.';

@Controller('v1/backtests')
export class BacktestsController implements BeforeApplicationShutdown {
  private readonly backtests: BacktestService;
  private readonly open = new Set<AbortController>();

  constructor(
    store: Store,
    @Inject(SETTINGS) private readonly settings: Settings,
  ) {
    this.backtests = new BacktestService(store, settings);
  }

  @Post()
  @Route({
    id: 'flow/backtestFlows',
    summary: 'Play the kept events through drafts, and report what would have changed',
    description: 'It sends and stores nothing. Hanging up stops it.',
    query: backtestQuery,
    body: requestSchema,
    answers: {
      200: ['The report', reportSchema],
      400: 'A draft cannot work',
      409: 'It cannot be played now',
    },
  })
  async run(@Req() request: FastifyRequest, @Res() reply: FastifyReply): Promise<void> {
    const { progress } = readQuery(request, backtestQuery);
    const order = readOrder(await readBody(request, 'datastore'), this.settings);
    const stop = new AbortController();
    this.open.add(stop);
    reply.raw.on('close', () => {
      this.open.delete(stop);
      stop.abort();
    });
    if (progress !== 'true') {
      const report = await this.backtests.run(order, stop.signal);
      if (!report) throw new Problem(503, 'unavailable', STOPPED);
      return void reply.send(report);
    }

    const lines = new PassThrough();
    let latest: BacktestLine = { progress: { events: 0, done: 0 } };
    const write = (line: BacktestLine): void => void lines.write(`${JSON.stringify((latest = line))}\n`);
    const heartbeat = setInterval(() => write(latest), HEARTBEAT_MS);
    // Without the header, nginx would hold the lines back until the end.
    void reply.type('application/x-ndjson').header('x-accel-buffering', 'no').send(lines);
    write(latest);
    const last = await this.backtests
      .run(order, stop.signal, (next) => write({ progress: next }))
      .then(
        (report): BacktestLine => (report ? { report } : { error: STOPPED }),
        (error: unknown) => ({ error: describeError(error) }),
      );
    clearInterval(heartbeat);
    lines.end(`${JSON.stringify(last)}\n`);
  }

  beforeApplicationShutdown(): void {
    for (const backtest of this.open) backtest.abort();
  }
}
