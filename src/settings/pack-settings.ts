import * as formats from './formats';
import type { Setting } from './setting';

export const PACK_NAMES = ['Console', 'Ticker', 'Webhook', 'Http', 'Slack'] as const;
export type PackName = (typeof PACK_NAMES)[number];

export const PACK_SETTINGS = {
  packs: {
    env: 'CATCHFLOW_PACKS',
    format: formats.someOf(PACK_NAMES),
    default: 'Console',
    help: 'The built-in packs to run inside the server, separated by commas, or none.',
  },
  packsFile: {
    env: 'CATCHFLOW_PACKS_FILE',
    format: formats.path,
    help: 'The file of hooks and configured packs; unset, catchflow.packs.yaml if it is there.',
  },
  tickerTimeZone: {
    env: 'CATCHFLOW_TICKER_TIME_ZONE',
    format: formats.timeZone,
    default: 'UTC',
    help: "The time zone of the Ticker pack's ticks.",
  },
  webhookPort: {
    env: 'CATCHFLOW_WEBHOOK_PORT',
    format: formats.wholeNumber(0, 65_535),
    default: '8088',
    help: 'The port of the Webhook pack when it runs as its own process; 0 takes a free one.',
  },
  httpAllowList: {
    env: 'CATCHFLOW_HTTP_ALLOW_LIST',
    format: formats.hostPatterns,
    help: 'The hosts that the Http pack may call, separated by commas; unset, it calls none.',
  },
  httpTimeoutMs: {
    env: 'CATCHFLOW_HTTP_TIMEOUT',
    // Node's fetch gives up by itself after five minutes without an answer.
    format: formats.duration(1, 300_000),
    default: '30s',
    help: 'The longest that a request of the Http pack may take.',
  },
  httpMaxResponseBytes: {
    env: 'CATCHFLOW_HTTP_MAX_RESPONSE_SIZE',
    // In base64 it still fits in a result.
    format: formats.size('1KB', '5MB'),
    default: '1MB',
    help: 'The largest response body that the Http pack accepts.',
  },
  slackBotToken: {
    env: 'CATCHFLOW_SLACK_BOT_TOKEN',
    aliases: ['SLACK_BOT_TOKEN'],
    format: formats.text,
    secret: true,
    help: "The Slack app's bot token, which begins with xoxb-.",
  },
  slackAppToken: {
    env: 'CATCHFLOW_SLACK_APP_TOKEN',
    aliases: ['SLACK_APP_TOKEN'],
    format: formats.text,
    secret: true,
    help: "The Slack app's app-level token, which begins with xapp-.",
  },
  slackApiUrl: {
    env: 'CATCHFLOW_SLACK_API_URL',
    format: formats.httpUrl,
    default: 'https://slack.com/api',
    help: "The address of Slack's Web API.",
  },
} satisfies Record<string, Setting>;
