import { type BeforeApplicationShutdown, Injectable } from '@nestjs/common';
import type { FastifyReply } from 'fastify';

/** Tells a take when to give up: its client has hung up, or the gateway is closing. */
@Injectable()
export class HeldTakes implements BeforeApplicationShutdown {
  private readonly open = new Set<AbortController>();
  private closing = false;

  signalFor({ raw: response, request }: FastifyReply): AbortSignal {
    if (this.closing || request.socket.destroyed) return AbortSignal.abort();
    const take = new AbortController();
    this.open.add(take);
    response.on('close', () => {
      this.open.delete(take);
      if (!response.writableEnded) take.abort();
    });
    // A take's body means nothing, but left unread it could pause the socket and hide a hang-up.
    request.raw.resume();
    return take.signal;
  }

  beforeApplicationShutdown(): void {
    this.closing = true;
    for (const take of this.open) take.abort();
  }
}
