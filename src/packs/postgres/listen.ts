import { setTimeout as sleep } from 'node:timers/promises';
import { type Client, escapeIdentifier } from 'pg';
import type { ConnectorContext, Link } from '../connector';
import { Inbox } from '../network/inbox';
import type { Loss } from '../network/loss';
import { jsonOrText } from '../network/message';

const LOCK_POLL_MS = 1000;

interface Session {
  client: Client;
  link: Link;
  loss: Loss;
}

/** Passes notifications on until the connection is lost. */
export async function listen(channels: string[], session: Session, context: ConnectorContext): Promise<void> {
  const { client, link, loss } = session;
  const inbox = new Inbox(link, loss);
  const { stream } = client.connection;
  client.on('notification', ({ channel, payload = '' }) => {
    const event = { event: 'Notified', payload: { channel, payload: jsonOrText(payload) } };
    inbox.add({ event, bytes: payload.length });
    if (!inbox.isFull || stream.isPaused()) return;
    // PostgreSQL queues the rest.
    stream.pause();
    void inbox.room().then(() => stream.resume());
  });

  try {
    await becomeListener(session, context);
    await client.query(channels.map((channel) => `listen ${escapeIdentifier(channel)};`).join(''));
    link.up();
    await loss.happened;
  } finally {
    await inbox.salvage();
  }
}

/** Every listener gets every notification, and they have no ids. So of a pack's processes, only one may listen. */
async function becomeListener({ client, link }: Session, { name, log }: ConnectorContext): Promise<void> {
  const lock = 'select pg_try_advisory_lock(hashtextextended($1, 0)) as taken';
  for (let isFirst = true; ; isFirst = false) {
    const { rows } = await client.query<{ taken: boolean }>(lock, [`catchflow pack ${name}`]);
    if (rows[0]?.taken) return;
    if (isFirst) {
      log.info('Another process of this pack listens to the database. This one takes over if that one ends.');
      link.up();
    }
    await sleep(LOCK_POLL_MS, undefined, { signal: link.signal });
  }
}
