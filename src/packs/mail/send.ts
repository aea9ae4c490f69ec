import { createTransport } from 'nodemailer';
import addressparser from 'nodemailer/lib/addressparser';
import { z } from 'zod';
import { CommandFailure } from '../command-failure';
import { command, type ConnectorCommand, type ConnectorContext } from '../connector';
import { readJson, textOf } from '../content';
import { fromBase64 } from '../network/message';
import { tlsOptions } from '../network/tls';
import type { Smtp } from './config';
import { serverFailure, tlsModeOf } from './server';

const CONNECT_TIMEOUT_MS = 10_000;

const oneLine = z.string().regex(/^[^\r\n\0]*$/, { error: 'it cannot hold a line break' });
const addresses = z
  .union([oneLine, z.array(oneLine)])
  .describe('A list with one address in each item, or text with commas');
const attachment = z.object({
  filename: oneLine,
  content: z.string(),
  contentEncoding: z.literal('base64').optional().describe('Without it, the content is text'),
  contentType: oneLine.optional(),
  path: z.never({ error: 'files are not read. Give the content itself' }).optional(),
});
const sendInput = z.strictObject({
  to: addresses,
  cc: addresses.optional(),
  bcc: addresses.optional(),
  subject: z.string().optional(),
  text: z.string().optional(),
  html: z.string().optional(),
  attachments: z.array(attachment).optional(),
  inReplyTo: oneLine.optional().describe('The messageId of the mail that this answers'),
});

interface Sender {
  send: ConnectorCommand;
  check(): Promise<void>;
}

/** Each mail has a connection of its own, so there is nothing to keep alive or to close. */
export function createSender(smtp: Smtp, from: string | undefined, context: ConnectorContext): Sender {
  const { host, port, user, password } = smtp;
  const tls = tlsModeOf(smtp);
  const transport = createTransport({
    host,
    port,
    secure: tls === 'implicit',
    requireTLS: tls === 'starttls',
    ignoreTLS: tls === 'none',
    tls: tlsOptions(smtp, context),
    auth: user ? { user, pass: password } : undefined,
    connectionTimeout: CONNECT_TIMEOUT_MS,
    socketTimeout: context.timeoutMs,
    disableFileAccess: true,
    disableUrlAccess: true,
  });

  const send = command({
    input: sendInput,
    events: ['Sent'],
    async handle({ to, cc, bcc, attachments = [], inReplyTo, ...content }) {
      const mail = {
        ...content,
        from,
        to: recipientsOf(to),
        cc: recipientsOf(cc),
        bcc: recipientsOf(bcc),
        inReplyTo,
        references: inReplyTo,
        // RFC 3834: an out-of-office program does not answer such mail, and so cannot wake the flow.
        headers: { 'Auto-Submitted': inReplyTo ? 'auto-replied' : 'auto-generated' },
        attachments: attachments.map(({ filename, content, contentEncoding, contentType }) => ({
          filename,
          contentType,
          content: contentEncoding ? fromBase64(content, `The attachment ${filename}`) : Buffer.from(content),
        })),
      };
      const { messageId, rejected } = await transport.sendMail(mail).catch((error: unknown) => {
        const { code, message, responseCode } = error as Error & { code?: string; responseCode?: number };
        const isAboutThisMail = (code === 'EENVELOPE' || code === 'EMESSAGE') && responseCode !== 530;
        if (isAboutThisMail)
          throw new CommandFailure(`The mail was refused: ${message}`, { code: responseCode });
        const failure = serverFailure('smtp', smtp, error);
        context.reconnect(failure);
        throw failure;
      });
      return { event: 'Sent', payload: { messageId, rejected } };
    },
  });

  async function check(): Promise<void> {
    await transport.verify().catch((error: unknown) => {
      throw serverFailure('smtp', smtp, error);
    });
  }

  return { send, check };
}

/** An item of a list is one recipient, so a value that a flow puts there cannot add another. */
function recipientsOf(given: string | string[] = []): { name: string; address: string }[] {
  // In edition 1, a template gives a list as JSON text.
  const list = typeof given === 'string' && given.startsWith('[') ? readJson(given) : undefined;
  if (Array.isArray(list)) return recipientsOf(list.map(textOf));
  return [given].flat().flatMap((text) => {
    const found = addressparser(text, { flatten: true });
    const isValid = !/[\r\n]/.test(text) && found.every(({ address }) => /^.+@[^@\s]+$/.test(address));
    if (isValid && (typeof given === 'string' || found.length === 1)) return found;
    throw new Error(
      `${JSON.stringify(text)} is not one mail address. Write it like Ann Lee <ann@example.com>.`,
    );
  });
}
