import { setTimeout as sleep } from 'node:timers/promises';
import type { Connector, ConnectorContext } from '../connector';
import type { Config } from './config';
import { receive } from './receive';
import { createSender } from './send';

/** While only the SMTP server is away, each attempt to connect takes mail in for this long. */
const RECEIVE_ALONE_MS = 2000;

export function create({ from, smtp, imap }: Config, context: ConnectorContext): Connector {
  const sender = smtp && createSender(smtp, from, context);
  return {
    commands: sender ? { Send: sender.send } : {},
    events: imap ? ['Received'] : [],
    async connect(link) {
      if (!imap) return sender?.check();
      try {
        await sender?.check();
      } catch (smtpFailure) {
        const receiving = receive(imap, { ...link, up: () => undefined }, context).catch(() => undefined);
        await Promise.race([receiving, sleep(RECEIVE_ALONE_MS)]);
        throw smtpFailure;
      }
      await receive(imap, link, context);
    },
  };
}
