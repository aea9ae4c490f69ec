import { setTimeout as sleep } from 'node:timers/promises';
import {
  type Logger as SlackLogger,
  LogLevel,
  WebAPIPlatformError,
  WebAPIRateLimitedError,
  type WebClientOptions,
} from '@slack/web-api';
import { describeError, type Logger } from '../../logging';
import type { Settings } from '../../settings';

const REQUEST_TIMEOUT_MS = 30_000;
const LONGEST_RATE_LIMIT_SECONDS = 300;

/** Left to itself, Slack's client repeats a call after a time-out or a 5xx, which can post a message twice. */
export function webClientOptions(
  { slackApiUrl }: Settings,
  fetch: WebClientOptions['fetch'],
  timeout = REQUEST_TIMEOUT_MS,
): WebClientOptions {
  return { slackApiUrl, fetch, timeout, retryConfig: { retries: 0 }, rejectRateLimitedCalls: true };
}

/** Slack has done nothing for a call that it limited, so that one is safe to repeat. */
export async function waitingOutRateLimits<T>(signal: AbortSignal, call: () => Promise<T>): Promise<T> {
  for (let waited = 0; ;) {
    try {
      return await call();
    } catch (error) {
      if (!(error instanceof WebAPIRateLimitedError)) throw error;
      const seconds = Math.max(error.retryAfter, 1);
      waited += seconds;
      if (waited > LONGEST_RATE_LIMIT_SECONDS) throw error;
      await sleep(seconds * 1000, undefined, { signal });
    }
  }
}

/** Slack's own code, such as `channel_not_found`, with whatever it says beside it. */
export function describeSlackError(error: unknown): string {
  if (error instanceof WebAPIRateLimitedError) return 'ratelimited';
  if (!(error instanceof WebAPIPlatformError)) return describeError(error);
  const {
    error: code,
    needed,
    response_metadata: metadata,
  } = error.data as typeof error.data & { needed?: string };
  const details = [...(needed ? [`the app needs the scope ${needed}`] : []), ...(metadata?.messages ?? [])];
  return details.length > 0 ? `${code}: ${details.join('; ')}` : code;
}

/** The SDK's debug lines hold whole messages, and are dropped. Its other lines go out at `level`. */
export function slackLogger(logger: Logger, level: 'debug' | 'warn'): SlackLogger {
  const ignore = (): void => undefined;
  const write = (...parts: unknown[]): void => logger[level](`Slack: ${parts.map(String).join(' ')}`);
  return {
    debug: ignore,
    info: ignore,
    warn: write,
    error: write,
    setLevel: ignore,
    setName: ignore,
    getLevel: () => LogLevel.WARN,
  };
}
