import type { IPublishPacket, MqttClient } from 'mqtt';
import { CommandFailure } from '../command-failure';
import type { ConnectorContext, Link, SourceEvent } from '../connector';
import { Inbox, MOST_WAITING } from '../network/inbox';
import { Loss } from '../network/loss';
import { readValue } from '../network/message';
import { connected, openClient, reasonOf } from './client';
import type { Config } from './config';

const SESSION_SECONDS = 7 * 24 * 3600;
const PUBACK = 0x40;
const FIRST_REFUSAL = 0x80;
/** Retain Handling: the broker sends what it retains for a new subscription, and not again at each reconnection. */
const ONLY_IF_NEW = 1;
/** Given an error, the library goes on to the next packet and sends no acknowledgement. */
const NOT_YET = new Error('The gateway does not have the message yet.');

/** Passes messages on until the connection is lost. The broker keeps those that it has not had acknowledged. */
export async function subscribe(config: Config, link: Link, context: ConnectorContext): Promise<void> {
  const { topics, clientId = `catchflow-${context.name}` } = config;
  const loss = new Loss(link.signal);
  const inbox = new Inbox(link, loss);
  // With fewer unacknowledged messages than the inbox holds, a stalled gateway does not stall the pings.
  const properties = { sessionExpiryInterval: SESSION_SECONDS, receiveMaximum: MOST_WAITING.count / 2 };
  const client = openClient(
    config,
    { clientId, clean: false, resubscribe: false, properties },
    loss,
    context,
  );
  const filters = topics.map((topic) => topic.replace(/^\$share\/[^/]+\//, '').split('/'));

  // The library would wait for each message before it read the next, which allows one message for each commit.
  client.handleMessage = (packet, next) => {
    // The session also keeps the subscriptions of topics that were once listed.
    if (!filters.some((filter) => fits(packet.topic.split('/'), filter))) {
      next();
      return;
    }
    const acknowledge = packet.qos === 1 ? () => sendPuback(client, packet) : undefined;
    inbox.add({ event: eventOf(packet), bytes: packet.payload.length, acknowledge });
    const readOn = (): void => next(acknowledge && NOT_YET);
    if (inbox.isFull) void inbox.room().then(readOn);
    else readOn();
  };

  try {
    await connected(client, loss);
    for (const topic of topics) await loss.during(subscribeTo(client, topic));
    link.up();
    await loss.happened;
  } finally {
    client.end(true);
    await inbox.salvage();
  }
}

function subscribeTo(client: MqttClient, topic: string): Promise<void> {
  return new Promise((resolve, reject) => {
    client.subscribe(topic, { qos: 1, rh: ONLY_IF_NEW }, (error, _granted, answer) => {
      const code = Number(answer?.granted[0] ?? 0);
      const refusal = `The broker refuses a subscription to ${topic}: ${reasonOf(code)}. Check the user's rights there.`;
      if (code >= FIRST_REFUSAL) reject(new CommandFailure(refusal));
      else if (error) reject(error);
      else resolve();
    });
  });
}

/** These four bytes are the same in both versions of the protocol. */
function sendPuback({ stream, connected }: MqttClient, { messageId = 0 }: IPublishPacket): void {
  if (connected && stream.writable) stream.write(Buffer.of(PUBACK, 2, messageId >> 8, messageId & 0xff));
}

function fits(levels: string[], filter: string[]): boolean {
  const isOpen = filter.at(-1) === '#';
  const fixed = isOpen ? filter.slice(0, -1) : filter;
  if (isOpen ? levels.length < fixed.length : levels.length !== fixed.length) return false;
  return fixed.every((level, index) => level === '+' || level === levels[index]);
}

/** It has no id: MQTT's packet ids are reused, so one would make a new message look like a repeat. */
function eventOf({ topic, payload, properties, retain }: IPublishPacket): SourceEvent {
  const { key = null, ...headers } = properties?.userProperties ?? {};
  const value = readValue(typeof payload === 'string' ? Buffer.from(payload) : payload);
  return { event: 'Message', payload: { topic, key, ...value, headers, retained: retain } };
}
