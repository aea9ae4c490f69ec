import { z } from 'zod';
import { eventKey } from '../event-key';
import type { Directory } from './directory';

export const EVENTS = ['ReceivedMessage', 'ReactionAdded', 'ButtonClicked'];

interface SlackEvent {
  name: string;
  payload: object;
  /** The same when Slack delivers it again, which it does in a new envelope. */
  key: string;
}

const text = z.string().catch('');

/** Edits, deletions and the posts of incoming webhooks have no `user`, and do not fit. */
const message = z.object({
  type: z.literal('message'),
  user: z.string(),
  subtype: text,
  bot_id: text,
  channel: z.string(),
  text,
  ts: z.string(),
  thread_ts: text,
  reply_count: z.number().catch(0),
});

const reaction = z.object({
  type: z.literal('reaction_added'),
  user: z.string(),
  item_user: text,
  reaction: z.string(),
  event_ts: text,
  item: z.object({ type: text, channel: text, ts: text }),
});

const callback = z.object({ event_id: z.string(), event: z.discriminatedUnion('type', [message, reaction]) });

const click = z.object({
  type: z.literal('block_actions'),
  user: z.object({ id: z.string() }),
  container: z.object({ channel_id: text, message_ts: text, thread_ts: text }),
  message: z.object({ thread_ts: text }).optional(),
  actions: z.tuple(
    [z.object({ type: z.literal('button'), action_id: text, value: text, action_ts: z.string() })],
    z.unknown(),
  ),
});

/** The event that an envelope's payload stands for, if any. */
export async function eventOf(body: unknown, directory: Directory): Promise<SlackEvent | undefined> {
  const clicked = click.safeParse(body).data;
  if (clicked) return buttonClicked(clicked, directory);
  const { event, event_id: id = '' } = callback.safeParse(body).data ?? {};
  if (!event) return undefined;
  const key = eventKey(id);
  if (event.type === 'reaction_added') {
    return { name: 'ReactionAdded', key, payload: await reactionAdded(event, directory) };
  }
  const self = await directory.self();
  if (event.user === self.user_id || event.bot_id === self.bot_id) return undefined;
  return { name: 'ReceivedMessage', key, payload: await receivedMessage(event, directory) };
}

async function receivedMessage(event: z.output<typeof message>, directory: Directory): Promise<object> {
  return {
    channelId: event.channel,
    user: await directory.user(event.user),
    message: event.text,
    timestamp: event.ts,
    threadTimestamp: event.thread_ts || event.ts,
    replyCount: event.reply_count,
    subtype: event.subtype || undefined,
    botId: event.bot_id || undefined,
  };
}

async function reactionAdded(event: z.output<typeof reaction>, directory: Directory): Promise<object> {
  const [user, itemUser] = await Promise.all([directory.user(event.user), directory.user(event.item_user)]);
  const { type, channel, ts: timestamp } = event.item;
  const item = { type, channel, timestamp };
  return { type: event.type, user, itemUser, item, reaction: event.reaction, eventTimestamp: event.event_ts };
}

/** A click has no event id. */
async function buttonClicked(
  { user, container, message, actions: [button] }: z.output<typeof click>,
  directory: Directory,
): Promise<SlackEvent> {
  const payload = {
    actionId: button.action_id,
    value: button.value,
    channelId: container.channel_id,
    timestamp: container.message_ts,
    threadTimestamp: message?.thread_ts || container.thread_ts || container.message_ts,
    user: await directory.user(user.id),
  };
  return { name: 'ButtonClicked', payload, key: eventKey(user.id, button.action_id, button.action_ts) };
}
