import { WebAPIPlatformError, WebClient } from '@slack/web-api';
import { createPack } from '../../sdk';
import { unlessAborted } from '../../sdk/deadline';
import { nameSetting, type Settings, StartupError } from '../../settings';
import type { BuiltInPack, PackContext } from '../built-in-pack';
import { slackCommands } from './commands';
import { Directory } from './directory';
import { EVENTS } from './events';
import { type Envelope, Inbox } from './inbox';
import { PersistentSocket } from './socket';
import { describeSlackError, slackLogger, webClientOptions } from './web-api';

/** Slack sends an envelope again unless it is acknowledged within three seconds. */
const LOOK_UP_TIMEOUT_MS = 2000;
/** An outage of Slack holds up the start for no longer than this. */
const CONNECT_WAIT_MS = 5000;
const DRAIN_WAIT_MS = 2000;

const TOKENS = {
  slackBotToken: { prefix: 'xoxb-', place: 'OAuth & Permissions, as the Bot User OAuth Token' },
  slackAppToken: {
    prefix: 'xapp-',
    place: 'Basic Information, App-Level Tokens, with the scope connections:write',
  },
};
type TokenName = keyof typeof TOKENS;

/** Slack's errors that no retry can mend. */
const BAD_TOKEN =
  /^(not_authed|invalid_auth|account_inactive|token_revoked|token_expired|not_allowed_token_type|missing_scope)$/;

export function create({ connection, settings, logger }: PackContext): BuiltInPack {
  const { slackBotToken, slackAppToken = '' } = checkTokens(settings);
  const webClient = (timeout?: number): WebClient =>
    new WebClient(slackBotToken, {
      ...webClientOptions(settings, timeout),
      logger: slackLogger(logger, 'debug'),
    });

  const pack = createPack({
    ...connection,
    name: 'Slack',
    events: EVENTS,
    commands: slackCommands(webClient()),
  });
  const directory = new Directory(webClient(LOOK_UP_TIMEOUT_MS), logger);
  const inbox = new Inbox(pack, directory, logger);
  const socket = new PersistentSocket({
    appToken: slackAppToken,
    clientOptions: webClientOptions(settings),
    logger: slackLogger(logger, 'warn'),
  });
  socket.on('slack_event', (envelope: Envelope) => inbox.receive(envelope));
  socket.on('connected', () => logger.info('Slack: Connected'));

  async function tryToken(name: TokenName, firstUse: Promise<unknown>): Promise<void> {
    await unlessAborted(AbortSignal.timeout(CONNECT_WAIT_MS), firstUse).catch((error: unknown) => {
      if (error instanceof WebAPIPlatformError && BAD_TOKEN.test(error.data.error)) {
        throw new StartupError(
          `Slack refuses ${nameSetting(name)}: ${error.data.error}. ${whereToGet(name)}`,
        );
      }
      logger.warn(
        `Slack: It does not answer yet, and the pack will keep trying: ${describeSlackError(error)}`,
      );
    });
  }

  return {
    async start() {
      await Promise.all([
        tryToken('slackBotToken', directory.self()),
        tryToken('slackAppToken', socket.open()),
      ]);
      await pack.start();
    },
    async stop() {
      await unlessAborted(AbortSignal.timeout(DRAIN_WAIT_MS), inbox.drained()).catch(() => undefined);
      await Promise.all([socket.close(), pack.stop()]);
    },
  };
}

function checkTokens(settings: Settings): Pick<Settings, TokenName> {
  const problems = (Object.keys(TOKENS) as TokenName[])
    .filter((name) => !settings[name]?.startsWith(TOKENS[name].prefix))
    .map(
      (name) =>
        `The Slack pack needs ${nameSetting(name)}, which begins with ${TOKENS[name].prefix}. ${whereToGet(name)}`,
    );
  if (problems.length > 0)
    throw new StartupError([...problems, 'docs/packs/slack.md shows how to make the app.'].join('\n'));
  return settings;
}

function whereToGet(name: TokenName): string {
  return `Get it from your app at https://api.slack.com/apps, under ${TOKENS[name].place}.`;
}
