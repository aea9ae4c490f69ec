import { WebAPIPlatformError, WebClient } from '@slack/web-api';
import { createPack } from '../../sdk';
import { unlessAborted } from '../../sdk/deadline';
import { StartupError } from '../../settings';
import type { BuiltInPack, PackContext } from '../built-in-pack';
import { proxyDispatcher } from '../outbound-fetch';
import { slackCommands } from './commands';
import { Directory } from './directory';
import { EVENTS } from './events';
import { SlackHealth } from './health';
import { type Envelope, Inbox } from './inbox';
import { PersistentSocket } from './socket';
import { checkTokens, describeBadToken, type TokenName } from './tokens';
import { describeSlackError, slackLogger, webClientOptions } from './web-api';

/** Slack sends an envelope again unless it is acknowledged within three seconds. */
const LOOK_UP_TIMEOUT_MS = 2000;
/** An outage of Slack holds up the start for no longer than this. */
const CONNECT_WAIT_MS = 5000;
const DRAIN_WAIT_MS = 2000;

/** A token that is revoked must show even while no flow posts. */
const TOKEN_CHECK_MS = 60_000;

export async function create({ connection, settings, logger }: PackContext): Promise<BuiltInPack> {
  const { slackBotToken, slackAppToken = '' } = checkTokens(settings);
  let isStarted = false;
  const health = new SlackHealth((reason) => (reason ? pack.reportDown(reason) : pack.reportUp()), logger);
  const webClient = (timeout?: number): WebClient =>
    new WebClient(slackBotToken, {
      ...webClientOptions(settings, health.fetchFor('slackBotToken'), timeout),
      logger: slackLogger(logger, 'debug'),
    });
  const web = webClient();

  const pack = createPack({ ...connection, name: 'Slack', events: EVENTS, commands: slackCommands(web) });
  const directory = new Directory(webClient(LOOK_UP_TIMEOUT_MS), logger);
  const inbox = new Inbox(pack, directory, logger);
  const socket = new PersistentSocket({
    appToken: slackAppToken,
    clientOptions: webClientOptions(settings, health.fetchFor('slackAppToken')),
    dispatcher: await proxyDispatcher(),
    logger: slackLogger(logger, 'debug'),
  });
  const checkBotToken = (): void => void web.auth.test().catch(() => undefined);
  const tokenChecks = setInterval(checkBotToken, TOKEN_CHECK_MS).unref();
  socket.on('slack_event', (envelope: Envelope) => inbox.receive(envelope));
  for (const event of ['tokens_revoked', 'app_uninstalled']) socket.on(event, checkBotToken);
  socket.on('connecting', () => health.disconnected());
  socket.on('close', () => {
    if (!socket.websocket?.isActive()) health.disconnected();
  });
  socket.on('connected', () => {
    logger.info('Slack: Connected');
    health.connected();
    if (isStarted) checkBotToken();
  });

  async function tryToken(name: TokenName, firstUse: Promise<unknown>): Promise<void> {
    await unlessAborted(AbortSignal.timeout(CONNECT_WAIT_MS), firstUse).catch((error: unknown) => {
      const refusal = error instanceof WebAPIPlatformError && describeBadToken(name, error.data.error);
      if (refusal) throw new StartupError(refusal);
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
      isStarted = true;
    },
    async stop() {
      clearInterval(tokenChecks);
      await unlessAborted(AbortSignal.timeout(DRAIN_WAIT_MS), inbox.drained()).catch(() => undefined);
      await Promise.all([socket.close(), pack.stop()]);
      health.stopWaiting();
    },
  };
}
