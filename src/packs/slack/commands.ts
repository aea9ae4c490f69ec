import type { WebClient } from '@slack/web-api';
import { LRUCache } from 'lru-cache';
import { type CommandContext, type CommandResult, type PackOptions, RawJson } from '../../sdk';
import type { JsonSchema } from '../../sdk/json-schema';
import { type JsonValue, parseJson } from '../../template/json';
import { textOf } from '../content';
import { escapeMessage } from './escape';
import { describeSlackError, waitingOutRateLimits } from './web-api';

type Conversation = Record<'id' | 'name' | 'topic', string>;

const REMEMBER_CHANNELS_MS = 10 * 60_000;

export function slackCommands(web: WebClient): PackOptions['commands'] {
  const channels = new LRUCache<string, Conversation>({ max: 50_000, ttl: REMEMBER_CHANNELS_MS });

  function post(
    fields: Map<string, string>,
    signal: AbortSignal,
  ): Promise<{ channel?: string; ts?: string }> {
    const filled = Object.fromEntries([...fields].filter(([, value]) => value !== ''));
    return waitingOutRateLimits(signal, () => web.apiCall('chat.postMessage', filled) as Promise<object>);
  }

  async function sendMessage(_input: unknown, { inputJson, signal }: CommandContext): Promise<CommandResult> {
    const fields = fieldsOf(inputJson);
    const field = (name: string): string => fields.get(name.toLowerCase()) ?? '';
    const input = {
      message: field('message'),
      threadTimestamp: field('threadTimestamp'),
      channelId: field('channelId'),
    };
    try {
      const missing = ['channelId', 'message'].filter((name) => field(name) === '');
      if (missing.length > 0) throw new Error(`The input has no ${missing.join(' and no ')}.`);
      const message = { channel: input.channelId, text: input.message, thread_ts: input.threadTimestamp };
      const { ts: timestamp } = await post(new Map(Object.entries(message)), signal);
      return { event: 'MessageSent', payload: { ...input, timestamp } };
    } catch (error) {
      return { event: 'SendMessageFailed', payload: { ...input, error: describeSlackError(error) } };
    }
  }

  async function sendRichMessage(
    _input: unknown,
    { inputJson, signal }: CommandContext,
  ): Promise<CommandResult> {
    const fields = fieldsOf(inputJson);
    // A failure repeats the input, so it must not carry a token.
    if (fields.has('token'))
      throw new Error("The input cannot have a token. The pack posts with the app's own.");
    // Flyte's pack has this switch, and Slack does not.
    const escapes = /^(true|t|1)$/i.test(fields.get('escape_text') ?? '');
    fields.delete('escape_text');
    try {
      if (escapes) escapeMessage(fields);
      const { channel, ts } = await post(fields, signal);
      return { event: 'RichMessageSent', payload: { channelId: channel, threadTimestamp: ts } };
    } catch (error) {
      const payload = { inputMessage: new RawJson(inputJson), error: describeSlackError(error) };
      return { event: 'SendRichMessageFailed', payload };
    }
  }

  /** Slack has no look-up by name, so this pages through the list and remembers all that it passes. */
  async function findChannel(name: string, signal: AbortSignal): Promise<Conversation> {
    const query = { types: 'public_channel,private_channel', exclude_archived: true, limit: 1000 };
    let found = channels.get(name);
    for (let cursor: string | undefined; !found && cursor !== ''; found = channels.get(name)) {
      const page = await waitingOutRateLimits(signal, () => web.conversations.list({ ...query, cursor }));
      for (const { id = '', name = '', topic } of page.channels ?? []) {
        channels.set(name, { id, name, topic: topic?.value ?? '' });
      }
      cursor = page.response_metadata?.next_cursor ?? '';
    }
    if (found) return found;
    throw new Error(`There is no channel ${JSON.stringify(name)}. If it is private, invite the app to it.`);
  }

  async function getChannelInfo(
    _input: unknown,
    { inputJson, signal }: CommandContext,
  ): Promise<CommandResult> {
    const channelName = fieldsOf(inputJson).get('channelname') ?? '';
    try {
      if (channelName === '') throw new Error('The input has no channelName.');
      const conversation = await findChannel(channelName.replace(/^#/, ''), signal);
      return { event: 'GetChannelInfoSuccess', payload: { channelName, conversation } };
    } catch (error) {
      return { event: 'GetChannelInfoFail', payload: { channelName, reason: describeSlackError(error) } };
    }
  }

  return {
    SendMessage: {
      inputSchema: withKeys('channelId', 'message', 'threadTimestamp'),
      events: ['MessageSent', 'SendMessageFailed'],
      handle: sendMessage,
    },
    SendRichMessage: {
      inputSchema: withKeys('channel', 'text', 'blocks', 'attachments', 'thread_ts', 'escape_text'),
      events: ['RichMessageSent', 'SendRichMessageFailed'],
      handle: sendRichMessage,
    },
    GetChannelInfo: {
      inputSchema: withKeys('channelName'),
      events: ['GetChannelInfoSuccess', 'GetChannelInfoFail'],
      handle: getChannelInfo,
    },
  };
}

/** Enough for completion. It demands nothing, since the keys may be written in any case. */
function withKeys(...keys: string[]): JsonSchema {
  return { properties: Object.fromEntries(keys.map((key) => [key, {}])) };
}

/** By lower-case name, since Flyte's pack takes any case. As text, so that an unquoted timestamp keeps its zeros. */
function fieldsOf(inputJson: string): Map<string, string> {
  const input: JsonValue = parseJson(inputJson);
  if (!(input instanceof Map)) throw new Error('The input must be an object.');
  return new Map(
    [...input].flatMap(([name, value]) => (value === null ? [] : [[name.toLowerCase(), textOf(value)]])),
  );
}
