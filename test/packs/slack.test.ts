import type { ServerResponse } from 'node:http';
import { runCatchflow } from '../support/command';
import { eventually } from '../support/eventually';
import { serveOnLoopback } from '../support/loopback';
import { startServer, type TestServer } from '../support/server';
import { metricLines, untilPack } from './configured-harness';
import { commander, eventsOf, exampleFlow, runPack, untilResults } from './harness';
import { SlackStandIn } from './slack-stand-in';

const ADA = {
  id: 'U1',
  name: 'ada',
  email: 'ada@example.com',
  title: 'Analyst',
  firstName: 'Ada',
  lastName: 'L',
};
const NOBODY = { id: '', name: '', email: '', title: '', firstName: '', lastName: '' };

let server: TestServer;
let slack: SlackStandIn;
let send: Awaited<ReturnType<typeof commander>>;
let sendRich: typeof send;

beforeAll(async () => {
  slack = await new SlackStandIn().start();
  server = await startServer({ env: { CATCHFLOW_PACKS: 'Console,slack', ...slack.env } });
  send = await commander(server.api, 'Slack', 'SendMessage');
  sendRich = await commander(server.api, 'Slack', 'SendRichMessage');
});

const message = (text: string, more = {}) => ({
  type: 'message',
  channel: 'C1',
  user: 'U1',
  text,
  ts: '1700000000.000100',
  ...more,
});
const hangUp = (response: ServerResponse) => response.destroy();

function click(actionId: string, value: string) {
  return {
    type: 'block_actions',
    user: { id: 'U1', username: 'ada' },
    container: { type: 'message', message_ts: '1700000099.000100', channel_id: 'C1', is_ephemeral: false },
    message: { ts: '1700000099.000100', thread_ts: '1700000000.000100' },
    actions: [{ type: 'button', action_id: actionId, value, action_ts: String(performance.now()) }],
  };
}

/** What the envelopes add to the log, which must be there by the time that they are acknowledged. */
async function eventsFrom(push: () => string[], from = slack) {
  const before = (await eventsOf(server.api, 'Slack')).length;
  await Promise.all(push().map((envelope) => from.untilAcknowledged(envelope)));
  const events: { event: string; payload: Record<string, unknown> }[] = await eventsOf(server.api, 'Slack');
  return events.slice(before).map(({ event, payload }) => ({ event, payload }));
}

describe('events', () => {
  test("messages have the shape of Flyte's pack, and keep their order when a look-up is slow", async () => {
    slack.fail('users.info', (response) =>
      setTimeout(() => response.end('{"ok": true, "user": {"name": "slow"}}'), 200),
    );
    const reply = { ts: '1700000001.000200', thread_ts: '1700000000.000100' };
    const events = await eventsFrom(() => [
      slack.pushEvent(message('first', { user: 'U3' })),
      slack.pushEvent(message('second', { user: 'U3', ...reply })),
    ]);
    const common = {
      channelId: 'C1',
      threadTimestamp: '1700000000.000100',
      replyCount: 0,
      user: { ...NOBODY, id: 'U3', name: 'slow' },
    };
    expect(events).toEqual([
      { event: 'ReceivedMessage', payload: { ...common, message: 'first', timestamp: '1700000000.000100' } },
      { event: 'ReceivedMessage', payload: { ...common, message: 'second', timestamp: reply.ts } },
    ]);
    expect(slack.callsOf('users.info')).toEqual([{ user: 'U3' }]);
  });

  test("a join and another bot's message say what they are", async () => {
    const events = await eventsFrom(() => [
      slack.pushEvent(message('has joined', { subtype: 'channel_join' })),
      slack.pushEvent(message('beep', { bot_id: 'B2' })),
    ]);
    expect(events).toMatchObject([{ payload: { subtype: 'channel_join' } }, { payload: { botId: 'B2' } }]);
  });

  test('a reaction names both users, even one whom Slack cannot find', async () => {
    const item = { type: 'message', channel: 'C1', ts: '1.1' };
    const reaction = {
      type: 'reaction_added',
      user: 'U1',
      item_user: 'U9',
      reaction: 'tada',
      item,
      event_ts: '2.2',
    };
    expect(await eventsFrom(() => [slack.pushEvent(reaction)])).toEqual([
      {
        event: 'ReactionAdded',
        payload: {
          type: 'reaction_added',
          reaction: 'tada',
          eventTimestamp: '2.2',
          user: ADA,
          itemUser: { ...NOBODY, id: 'U9' },
          item: { type: 'message', channel: 'C1', timestamp: '1.1' },
        },
      },
    ]);
  });

  test('a click counts once', async () => {
    const clicked = click('go', 'v');
    expect(
      await eventsFrom(() => [slack.push('interactive', clicked), slack.push('interactive', clicked)]),
    ).toEqual([
      {
        event: 'ButtonClicked',
        payload: {
          actionId: 'go',
          value: 'v',
          channelId: 'C1',
          timestamp: '1700000099.000100',
          threadTimestamp: '1700000000.000100',
          user: ADA,
        },
      },
    ]);
  });

  test('its own messages, edits and other kinds are acknowledged and dropped', async () => {
    const events = await eventsFrom(() => [
      slack.pushEvent(message('mine', { user: 'UBOT', bot_id: 'BBOT' })),
      slack.pushEvent(message('mine, renamed', { user: undefined, subtype: 'bot_message', bot_id: 'BBOT' })),
      slack.pushEvent({
        type: 'message',
        subtype: 'message_changed',
        channel: 'C1',
        ts: '3.3',
        message: message('new'),
      }),
      slack.pushEvent({ type: 'app_home_opened', user: 'U1' }),
      slack.push('slash_commands', { command: '/x' }),
    ]);
    expect(events).toEqual([]);
  });

  test('a redelivered event counts once, and both envelopes are acknowledged', async () => {
    expect(
      await eventsFrom(() => [0, 1].map((attempt) => slack.pushEvent(message('again'), 'Ev1', attempt))),
    ).toHaveLength(1);
  });
});

describe('commands', () => {
  const posts = () => slack.callsOf('chat.postMessage');

  test('SendMessage takes its keys in any case, and keeps the zeros of an unquoted timestamp', async () => {
    const result = await send(
      '{"ChannelID": "C1", "message": "a & b=c", "threadTimestamp": 1700000000.000100}',
    );
    expect(posts().at(-1)).toEqual({ channel: 'C1', text: 'a & b=c', thread_ts: '1700000000.000100' });
    expect(result).toMatchObject({
      event: 'MessageSent',
      payload: {
        channelId: 'C1',
        message: 'a & b=c',
        threadTimestamp: '1700000000.000100',
        timestamp: '1700000099.000100',
      },
    });
  });

  test.each([
    [{ channelId: 'C9', message: 'hi' }, 'channel_not_found'],
    [{ channelId: 'C1' }, 'The input has no message.'],
  ])('SendMessage %j fails with the reason', async (input, error) => {
    expect(await send(input)).toMatchObject({ event: 'SendMessageFailed', payload: { ...input, error } });
  });

  test('a rate limit is waited out', async () => {
    const before = posts().length;
    slack.fail('chat.postMessage', (response) => response.writeHead(429, { 'retry-after': '1' }).end());
    expect((await send({ channelId: 'C1', message: 'later' })).event).toBe('MessageSent');
    expect(posts()).toHaveLength(before + 2);
  });

  test.each<[string, (response: ServerResponse) => unknown, RegExp]>([
    ['a 500', (response) => response.writeHead(500).end(), /500/],
    ['a lost answer', hangUp, /fetch failed/],
    [
      'a rate limit of an hour',
      (response) => response.writeHead(429, { 'retry-after': '3600' }).end(),
      /^ratelimited$/,
    ],
    [
      'a missing scope',
      (response) => response.end('{"ok":false,"error":"missing_scope","needed":"chat:write"}'),
      /scope chat:write/,
    ],
  ])('after %s the message is not posted again', async (_, fault, error) => {
    const before = posts().length;
    slack.fail('chat.postMessage', fault);
    expect(await send({ channelId: 'C1', message: 'once' })).toMatchObject({
      event: 'SendMessageFailed',
      payload: { error: expect.stringMatching(error) },
    });
    expect(posts()).toHaveLength(before + 1);
  });

  test('SendRichMessage passes on the arguments of chat.postMessage', async () => {
    const attachments = [{ color: 'good', text: 'done' }];
    const input = {
      channel: 'C1',
      text: '<b>',
      escape_text: 'True',
      thread_ts: '',
      unfurl_links: false,
      attachments,
    };
    expect(await sendRich(input)).toMatchObject({
      event: 'RichMessageSent',
      payload: { channelId: 'C1', threadTimestamp: '1700000099.000100' },
    });
    expect(posts().at(-1)).toEqual({
      channel: 'C1',
      text: '&lt;b&gt;',
      unfurl_links: 'false',
      attachments: JSON.stringify(attachments),
    });
    expect(await sendRich({ ...input, channel: 'C9' })).toMatchObject({
      event: 'SendRichMessageFailed',
      payload: { inputMessage: { ...input, channel: 'C9' }, error: 'channel_not_found' },
    });
  });

  test('GetChannelInfo pages through the channels, and remembers them', async () => {
    const info = await commander(server.api, 'Slack', 'GetChannelInfo');
    expect(await info({ channelName: '#releases' })).toMatchObject({
      event: 'GetChannelInfoSuccess',
      payload: { channelName: '#releases', conversation: { id: 'C2', name: 'releases', topic: 'Ship it' } },
    });
    expect((await info({ channelName: 'general' })).payload.conversation.id).toBe('C1');
    expect(slack.callsOf('conversations.list')).toHaveLength(2);
    expect(await info({ channelName: 'lost' })).toMatchObject({
      event: 'GetChannelInfoFail',
      payload: { channelName: 'lost', reason: expect.stringContaining('no channel "lost"') },
    });
  });
});

describe('flows/deploy-approval.yaml', () => {
  /** Gives the value of the question's buttons. */
  async function ask(app: string): Promise<string> {
    slack.pushEvent(message(`deploy ${app}`));
    const question = await eventually(
      () => slack.callsOf('chat.postMessage').find(({ text }) => text === `Deploy ${app}?`) ?? false,
    );
    return JSON.parse((question as { blocks: string }).blocks)[1].elements[0].value;
  }
  const said = () => slack.callsOf('chat.postMessage').map(({ text }) => text);

  test('each button answers its own question', async () => {
    expect((await server.api.uploadFlow(exampleFlow('deploy-approval'))).warnings).toEqual([]);
    const [shop, till] = [await ask('shop'), await ask('till')];
    slack.push('interactive', click('reject', till));
    slack.push('interactive', click('approve', shop));
    await untilResults(server.api, 'deploy-approval', ['approved', 'rejected']);
    expect(said()).toContain('<@U1> chose to approve the deployment of shop.');
    await eventually(() => expect(server.output.match(/Deploying .*/g)).toEqual(['Deploying shop.']));
  });

  test('silence deploys nothing', async () => {
    await server.api.uploadFlow(exampleFlow('deploy-approval').replace('expire: 1h', 'expire: 10ms'));
    await ask('mail');
    await untilResults(server.api, 'deploy-approval', ['approved', 'rejected', 'unanswered']);
    expect(said().at(-1)).toBe('Nobody answered, so mail is not deployed.');
  });
});

describe('the connection', () => {
  async function expectNewConnection(cause: () => void) {
    const before = slack.sockets.length;
    cause();
    await eventually(() => slack.sockets.length > before);
    expect(await eventsFrom(() => [slack.pushEvent(message('still here'))])).toHaveLength(1);
  }

  test('is renewed when Slack asks, before the old one closes', async () => {
    const old = slack.sockets.at(-1)!;
    await expectNewConnection(() => old.send('{"type": "disconnect", "reason": "warning"}'));
    expect(old.readyState).toBe(old.OPEN);
  });

  test('comes back after a cut, although the first attempt meets a network error', async () => {
    slack.fail('apps.connections.open', hangUp);
    await expectNewConnection(() => slack.sockets.forEach((socket) => socket.terminate()));
    expect(server.process.seen.ended).toBe(false);
  });
});

describe('a revoked token', () => {
  const revoked = (response: ServerResponse) => response.end('{"ok": false, "error": "token_revoked"}');

  test('of the bot shows the pack as down, until Slack takes it again', async () => {
    await untilPack(server.api, 'Slack', 'live');
    slack.fail('auth.test', revoked, revoked);
    slack.pushEvent({ type: 'tokens_revoked', tokens: { bot: ['UBOT'] } });
    expect((await untilPack(server.api, 'Slack', 'down')).reason).toMatch(
      /CATCHFLOW_SLACK_BOT_TOKEN.*token_revoked/,
    );
    expect(await metricLines(server.api, 'catchflow_pack_up')).toContain('catchflow_pack_up{pack="Slack"} 0');
    slack.fail('auth.test');
    await send({ channelId: 'C1', message: 'back' });
    await untilPack(server.api, 'Slack', 'live');
  });

  test('of the app does so too', async () => {
    slack.fail('apps.connections.open', ...Array<typeof revoked>(100).fill(revoked));
    slack.sockets.at(-1)!.send('{"type": "disconnect", "reason": "refresh_requested"}');
    expect((await untilPack(server.api, 'Slack', 'down')).reason).toMatch(
      /CATCHFLOW_SLACK_APP_TOKEN.*token_revoked/,
    );
    slack.fail('apps.connections.open');
    await untilPack(server.api, 'Slack', 'live');
  });
});

describe('as its own process', () => {
  test('it waits for Slack, and acknowledges nothing until the server has it', async () => {
    const other = await new SlackStandIn().start();
    other.fail('auth.test', hangUp);
    other.fail('apps.connections.open', hangUp);
    let refusing = true;
    let refused = 0;
    const proxy = await serveOnLoopback((request, response) => {
      if (request.url!.includes('/take')) return;
      if (refusing && request.url!.endsWith('/events'))
        return void response.writeHead(503).end(String(++refused));
      const headers = { 'idempotency-key': String(request.headers['idempotency-key']) };
      void fetch(server.url + request.url!, { method: 'POST', headers, body: request, duplex: 'half' }).then(
        async (answer) => response.writeHead(answer.status).end(await answer.text()),
      );
    });
    await runPack(['Slack'], { ...other.env, CATCHFLOW_URL: proxy.url });
    await eventually(() => other.sockets.length > 0);

    const envelope = other.pushEvent(message('patience'));
    await eventually(() => refused >= 3);
    expect(other.acknowledged.size).toBe(0);
    const events = await eventsFrom(() => {
      refusing = false;
      return [envelope];
    }, other);
    expect(events).toMatchObject([{ payload: { message: 'patience' } }]);
  });

  test.each([
    [
      { CATCHFLOW_SLACK_BOT_TOKEN: '' },
      /needs CATCHFLOW_SLACK_BOT_TOKEN .*api\.slack\.com\/apps, under OAuth/,
    ],
    [
      { CATCHFLOW_SLACK_APP_TOKEN: 'xoxb-hush' },
      /needs CATCHFLOW_SLACK_APP_TOKEN .*xapp-.*connections:write/,
    ],
    [{ CATCHFLOW_SLACK_BOT_TOKEN: 'xoxb-hush' }, /refuses CATCHFLOW_SLACK_BOT_TOKEN .*invalid_auth/],
    [{ CATCHFLOW_SLACK_APP_TOKEN: 'xapp-hush' }, /refuses CATCHFLOW_SLACK_APP_TOKEN .*invalid_auth/],
  ])('with %j it says what to get, and where', async (env, advice) => {
    const other = await new SlackStandIn().start();
    const { code, stderr } = await runCatchflow(['pack', 'run', 'slack'], {
      env: { ...other.env, CATCHFLOW_URL: server.url, ...env },
    });
    expect({ code, stderr }).toEqual({ code: 1, stderr: expect.stringMatching(advice) });
    expect(stderr).not.toContain('hush');
  });
});

test('it stops with the server', async () => {
  expect(await server.stop()).toBe(0);
});
