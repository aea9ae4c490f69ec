import { z } from 'zod';
import { text } from '../file/values';
import { certificateKeys } from '../network/tls';

const server = (port: number) =>
  z.strictObject({
    host: text,
    port: z.int().min(1).max(65_535).default(port),
    user: text.optional(),
    password: text.optional().describe('Give it as a secret'),
    tls: z
      .enum(['implicit', 'starttls', 'none'])
      .optional()
      .describe('By default implicit on the ports 465 and 993, else none on loopback, else starttls'),
    ...certificateKeys,
  });

const smtp = server(587).refine(
  ({ user, password }) => !user === !password,
  'it needs both user and password, or neither',
);
const imap = server(993).extend({
  user: text,
  password: text.describe('Give it as a secret'),
  mailbox: text.default('INBOX').describe('The folder whose unread mail becomes Received events'),
});

export const config = z
  .strictObject({
    from: text
      .regex(/@/, { error: 'it must be an address, such as Flows <flows@example.com>' })
      .optional()
      .describe('The sender of all mail'),
    smtp: smtp.optional().describe('The server for Send'),
    imap: imap.optional().describe('The server for Received'),
  })
  .refine((keys) => keys.smtp ?? keys.imap, 'it needs smtp, imap or both')
  .refine((keys) => !keys.smtp || keys.from, "it needs from, the sender's address, beside smtp");

export type Config = z.output<typeof config>;
export type Smtp = z.output<typeof smtp>;
export type Imap = z.output<typeof imap>;
