import type { Logger } from '../../logging';
import { describeFailure } from '../command-failure';
import { outboundFetch } from '../outbound-fetch';
import { describeBadToken, type TokenName } from './tokens';

/** Slack's SDK waits five seconds before it reconnects. */
const RECONNECT_GRACE_MS = 15_000;

/** Whether the pack can post with the bot token, and hear through the app token's connection. */
export class SlackHealth {
  private readonly faults = new Map<TokenName, string>();
  private reported: string | undefined;
  private unconnected: NodeJS.Timeout | undefined;

  constructor(
    private readonly report: (downReason: string | undefined) => void,
    private readonly logger: Logger,
  ) {}

  /** A `fetch` for the calls of one token. It sees the refusals that Slack's SDK retries without telling. */
  fetchFor(token: TokenName): typeof fetch {
    return async (input, init) => {
      const response = await outboundFetch(input, init).catch((error: unknown) => {
        if (token === 'slackAppToken') this.set(token, `Slack cannot be reached: ${describeFailure(error)}`);
        throw error;
      });
      const { ok, error } = ((await response
        .clone()
        .json()
        .catch(() => null)) ?? {}) as { ok?: boolean; error?: string };
      const refusal = describeBadToken(token, error ?? '');
      if (refusal || (ok && token === 'slackBotToken')) this.set(token, refusal);
      return response;
    };
  }

  connected(): void {
    this.stopWaiting();
    this.set('slackAppToken', undefined);
  }

  disconnected(): void {
    this.unconnected ??= setTimeout(() => {
      if (this.faults.has('slackAppToken')) return;
      this.set(
        'slackAppToken',
        'It has no connection to Slack. Check the network, and that the app has Socket Mode on.',
      );
    }, RECONNECT_GRACE_MS).unref();
  }

  stopWaiting(): void {
    clearTimeout(this.unconnected);
    this.unconnected = undefined;
  }

  private set(token: TokenName, fault: string | undefined): void {
    if (fault === undefined) this.faults.delete(token);
    else this.faults.set(token, fault);
    const reason = [...this.faults.values()].join(' ') || undefined;
    if (reason === this.reported) return;
    if (reason) this.logger.warn(`Slack: It is down. ${reason}`);
    else this.logger.info('Slack: It is up again.');
    this.report((this.reported = reason));
  }
}
