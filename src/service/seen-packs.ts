import { currentTime } from '../clock';
import type { Store } from '../store';

const INTERVAL_MS = 1000;

/** Notes which packs have made a request. All of them share one write a second, which needs no place in the log. */
export class SeenPacks {
  private readonly unwritten = new Set<string>();
  private timer: NodeJS.Timeout | undefined;

  constructor(private readonly store: Store) {}

  note(id: string): void {
    this.unwritten.add(id);
    this.timer ??= setTimeout(() => void this.write(), INTERVAL_MS).unref();
  }

  close(): void {
    clearTimeout(this.timer);
  }

  private async write(): Promise<void> {
    const ids = [...this.unwritten];
    this.unwritten.clear();
    // The pack's next request is noted again.
    await this.store.packs.markSeen(ids, currentTime()).catch(() => undefined);
    this.timer = undefined;
    for (const id of this.unwritten) this.note(id);
  }
}
