import { ImapFlow } from 'imapflow';
import { CommandFailure, describeFailure } from '../command-failure';
import type { ConnectorContext, Link } from '../connector';
import { Loss } from '../network/loss';
import { tlsOptions } from '../network/tls';
import type { Imap } from './config';
import { readMail } from './message';
import { serverFailure, tlsModeOf } from './server';

const CONNECT_TIMEOUT_MS = 10_000;
/** For a server that does not announce new mail, and for mail that someone marks as unread. */
const POLL_MS = 30_000;
/** With its text twice over and its attachments, this much still fits in an event of the default size. */
const MOST_MAIL_BYTES = 3 << 20;

/** Passes each unread mail on, oldest first, and then marks it as read. It lasts until the connection is lost. */
export async function receive(imap: Imap, link: Link, context: ConnectorContext): Promise<void> {
  const { host, port, user, password, mailbox } = imap;
  const tls = tlsModeOf(imap);
  const loss = new Loss(link.signal);
  const client = new ImapFlow({
    host,
    port,
    secure: tls === 'implicit',
    doSTARTTLS: tls === 'implicit' ? undefined : tls === 'starttls',
    tls: tlsOptions(imap, context),
    auth: { user, pass: password },
    connectionTimeout: CONNECT_TIMEOUT_MS,
    autoIdleDelay: 50,
    logger: false,
  });
  client.on('error', loss.report).on('close', () => loss.report(new Error('it closed the connection')));
  let poll: NodeJS.Timeout | undefined;
  try {
    await client.connect();
    const { uidValidity, readOnly } = await client.mailboxOpen(mailbox);
    if (readOnly)
      throw new CommandFailure(`Mail in ${mailbox} cannot be marked as read. Give ${user} that right.`);
    link.up();
    const source = [host, user, mailbox, String(uidValidity)];
    const look = oneAtATime(() => passOnUnread(client, link, source), loss.report);
    client.on('exists', look);
    poll = setInterval(look, POLL_MS);
    look();
    await loss.happened;
  } catch (error) {
    const { responseText, mailboxMissing } = error as { responseText?: string; mailboxMissing?: boolean };
    if (mailboxMissing)
      throw new CommandFailure(`${host} has no mailbox ${mailbox} for ${user}. Check imap.mailbox.`);
    // The library's own message for a refusal is only "Command failed".
    throw serverFailure('imap', imap, responseText ?? error);
  } finally {
    clearInterval(poll);
    client.close();
  }
}

async function passOnUnread(client: ImapFlow, link: Link, source: string[]): Promise<void> {
  const uids = await client.search({ seen: false, deleted: false }, { uid: true });
  if (!uids) throw new Error('it refused a search');
  for (const uid of uids.map(String)) {
    const wanted = { size: true, source: { maxLength: MOST_MAIL_BYTES } };
    const mail = await client.fetchOne(uid, wanted, { uid: true });
    // It has been deleted since the search.
    if (!mail || !mail.source) continue;
    const [event, payload] = await readMail(mail.source, (mail.size ?? 0) > MOST_MAIL_BYTES).then(
      (received) => ['Received', received] as const,
      (error: unknown) =>
        ['FATAL', { error: `The mail with UID ${uid} cannot be read: ${describeFailure(error)}` }] as const,
    );
    await link.send(event, payload, [...source, uid]);
    if (!(await client.messageFlagsAdd(uid, ['\\Seen'], { uid: true }))) {
      throw new Error('it would not mark a mail as read');
    }
  }
}

/** Calls that come while `work` runs make it run once more. */
function oneAtATime(work: () => Promise<void>, failed: (error: unknown) => void): () => void {
  let last = Promise.resolve();
  let isQueued = false;
  return () => {
    if (isQueued) return;
    isQueued = true;
    last = last.then(() => {
      isQueued = false;
      return work();
    });
    last.catch(failed);
  };
}
