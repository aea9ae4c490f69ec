import { nameSetting, type Settings, StartupError } from '../../settings';

const TOKENS = {
  slackBotToken: { prefix: 'xoxb-', place: 'OAuth & Permissions, as the Bot User OAuth Token' },
  slackAppToken: {
    prefix: 'xapp-',
    place: 'Basic Information, App-Level Tokens, with the scope connections:write',
  },
};
export type TokenName = keyof typeof TOKENS;

/** Slack's errors that no retry can mend. */
const BAD_TOKEN =
  /^(not_authed|invalid_auth|account_inactive|token_revoked|token_expired|not_allowed_token_type)$/;

/** Undefined if the error is not the token's fault. The bot token has many scopes, and works without some. */
export function describeBadToken(name: TokenName, code: string): string | undefined {
  const isBad = BAD_TOKEN.test(code) || (name === 'slackAppToken' && code === 'missing_scope');
  return isBad ? `Slack refuses ${nameSetting(name)}: ${code}. ${whereToGet(name)}` : undefined;
}

export function checkTokens(settings: Settings): Pick<Settings, TokenName> {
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
