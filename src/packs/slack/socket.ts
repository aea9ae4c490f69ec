import { setTimeout as sleep } from 'node:timers/promises';
import { SMConnectAbortedError, SocketModeClient } from '@slack/socket-mode';
import type { AppsConnectionsOpenResponse } from '@slack/web-api';

const FIRST_PAUSE_MS = 1000;
const LONGEST_PAUSE_MS = 60_000;

/**
 * The SDK reconnects by calling `start` from an event listener. Where that fails, as it does on any network
 * error, the rejection is unhandled and would end the whole server. So here `start` keeps trying.
 */
export class PersistentSocket extends SocketModeClient {
  private readonly closing = new AbortController();

  /** Rejects if the first attempt fails, and then goes on trying until `close`. */
  open(): Promise<unknown> {
    const first = super.start();
    first.catch(() => this.retry()).catch(() => undefined);
    return first;
  }

  override start(): Promise<AppsConnectionsOpenResponse> {
    return super.start().catch(() => this.retry());
  }

  close(): Promise<void> {
    this.closing.abort();
    return this.disconnect();
  }

  private async retry(): Promise<AppsConnectionsOpenResponse> {
    const { signal } = this.closing;
    for (let pause = FIRST_PAUSE_MS; ; pause = Math.min(pause * 2, LONGEST_PAUSE_MS)) {
      await sleep(pause, undefined, { signal }).catch(() => {
        // The one error that the SDK's listeners catch.
        throw new SMConnectAbortedError();
      });
      const connected = await super.start().catch(() => undefined);
      if (connected) return connected;
    }
  }
}
