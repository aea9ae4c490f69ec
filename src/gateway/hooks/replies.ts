import { Injectable } from '@nestjs/common';
import { Store } from '../../store';

/** A commit in another process is not always heard of. */
const POLL_MS = 250;
/** Commits may come by the thousand, and each search is a query. */
const LEAST_PAUSE_MS = 10;
const PAGE_SIZE = 100;
/** Bounds the search on behalf of a redelivery whose first delivery was long ago. */
const MOST_PAGES = 20;

interface Waiter {
  to: string;
  /** The reply is not at this position of the log, or before it. */
  searchedTo: number;
  settle(payload?: string): void;
}

/** Finds the results of Webhook.Reply in the log, whichever gateway stored them. One search serves all who wait. */
@Injectable()
export class Replies {
  private readonly waiters = new Set<Waiter>();
  private isSearching = false;
  private wake = (): void => undefined;

  constructor(private readonly store: Store) {}

  /** Gives the payload of the first reply to `to` after a position, or undefined once `signal` aborts. */
  find(to: string, after: number, signal: AbortSignal): Promise<string | undefined> {
    return new Promise((resolve) => {
      const waiter: Waiter = {
        to,
        searchedTo: after,
        settle: (payload) => {
          this.waiters.delete(waiter);
          resolve(payload);
        },
      };
      this.waiters.add(waiter);
      signal.addEventListener('abort', () => waiter.settle());
      if (signal.aborted) waiter.settle();
      this.wake();
      if (!this.isSearching) void this.searchWhileWanted();
    });
  }

  private async searchWhileWanted(): Promise<void> {
    this.isSearching = true;
    const unsubscribe = this.store.onCommit(() => this.wake());
    while (this.waiters.size > 0) {
      const woken = new Promise<void>((resolve) => {
        this.wake = resolve;
        setTimeout(resolve, POLL_MS).unref();
      });
      // While the database is away, requests wait on until their time is up.
      await this.search([...this.waiters]).catch(() => undefined);
      await Promise.all([woken, new Promise((resolve) => setTimeout(resolve, LEAST_PAUSE_MS))]);
    }
    unsubscribe();
    this.isSearching = false;
  }

  private async search(waiters: Waiter[]): Promise<void> {
    const floor = Math.min(...waiters.map(({ searchedTo }) => searchedTo));
    const found = new Map<string, string>();
    let newest = floor;
    for await (const { position, payload } of this.repliesAfter(floor)) {
      newest = Math.max(newest, position);
      const { to } = (JSON.parse(payload) ?? {}) as { to?: string };
      if (to !== undefined) found.set(to, payload);
    }
    for (const waiter of waiters) {
      waiter.searchedTo = Math.max(waiter.searchedTo, newest);
      if (found.has(waiter.to)) waiter.settle(found.get(waiter.to));
    }
  }

  /** Newest first. */
  private async *repliesAfter(floor: number): AsyncGenerator<{ position: number; payload: string }> {
    const { events } = this.store;
    let before: number | undefined;
    for (let pages = 0; pages < MOST_PAGES; pages++) {
      // Most searches find nothing new, which a short page shows.
      const limit = pages === 0 ? 5 : PAGE_SIZE;
      const { items } = await events.list({ packName: 'Webhook', name: 'Replied' }, { before, limit });
      for (const listed of items) {
        if (listed.position <= floor) return;
        const payload = (listed.payloadOmitted ? await events.get(listed.position) : listed)?.payload;
        if (listed.kind === 'result' && payload !== undefined) yield { position: listed.position, payload };
      }
      if (items.length < limit) return;
      before = items.at(-1)?.position;
    }
  }
}
