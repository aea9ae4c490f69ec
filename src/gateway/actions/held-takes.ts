import { type BeforeApplicationShutdown, Injectable } from '@nestjs/common';
import type { FastifyReply } from 'fastify';
import { Store } from '../../store';
import { callerOf } from '../access/caller';

/** How soon a take that is held here ends, after its token was revoked through another gateway. */
const REVOCATION_POLL_MS = 1000;

/** Tells a take when to give up: its client has hung up, its token is revoked, or the gateway is closing. */
@Injectable()
export class HeldTakes implements BeforeApplicationShutdown {
  /** Each with the hash of its named token. */
  private readonly open = new Map<AbortController, string | undefined>();
  private closing = false;
  private poll: NodeJS.Timeout | undefined;

  constructor(private readonly store: Store) {}

  signalFor({ raw: response, request }: FastifyReply): AbortSignal {
    if (this.closing || request.socket.destroyed) return AbortSignal.abort();
    const take = new AbortController();
    const tokenHash = callerOf(request)?.tokenHash;
    this.open.set(take, tokenHash);
    if (tokenHash !== undefined) this.poll ??= setInterval(() => void this.endRevoked(), REVOCATION_POLL_MS);
    response.on('close', () => {
      this.open.delete(take);
      if (!response.writableEnded) take.abort();
    });
    // A take's body means nothing, but left unread it could pause the socket and hide a hang-up.
    request.raw.resume();
    return take.signal;
  }

  async endRevoked(): Promise<void> {
    const named = [...this.open].filter((held): held is [AbortController, string] => held[1] !== undefined);
    if (named.length === 0) {
      clearInterval(this.poll);
      this.poll = undefined;
      return;
    }
    // While the database is away no take gets an action either.
    const tokens = await this.store.operating.tokens.list().catch(() => undefined);
    for (const [take, tokenHash] of named) if (tokens?.has(tokenHash) === false) take.abort();
  }

  beforeApplicationShutdown(): void {
    this.closing = true;
    clearInterval(this.poll);
    for (const take of this.open.keys()) take.abort();
  }
}
