import { z } from 'zod';
import { text } from '../file/values';
import { certificateKeys } from '../network/tls';

export const config = z.strictObject({
  url: text
    .regex(/^postgres(ql)?:\/\//, { error: 'it must be like postgres://user:password@host:5432/database' })
    .describe('The database. Give it as a secret if it holds a password'),
  listen: z
    .array(text.refine((name) => Buffer.byteLength(name) < 64, 'a channel has at most 63 bytes'))
    .default([])
    .describe('The channels whose notifications become Notified events'),
  ...certificateKeys,
});

export type Config = z.output<typeof config>;
