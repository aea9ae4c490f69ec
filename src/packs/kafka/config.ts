import { z } from 'zod';
import { text } from '../file/values';
import { certificateKeys } from '../network/tls';

export const topicName = z
  .string()
  .regex(/^[\w.-]{1,249}$/, { error: 'a topic has 1 to 249 letters, digits, dots, dashes and underscores' });

export const config = z.strictObject({
  brokers: z
    .array(
      z.string().regex(/^[^/\s,]+:\d{1,5}$/, { error: 'it must be one host and port, such as kafka-1:9092' }),
    )
    .min(1, { error: 'it needs a broker' })
    .describe('Some of the brokers, each as host:port'),
  topics: z.array(topicName).default([]).describe('The topics whose records become events'),
  group: text.optional().describe("The consumer group. By default catchflow- and the pack's name"),
  from: z
    .enum(['latest', 'earliest'])
    .default('latest')
    .describe('Where a topic that is new to the group is begun'),
  sasl: z
    .strictObject({
      mechanism: z.enum(['PLAIN', 'SCRAM-SHA-256', 'SCRAM-SHA-512']).default('PLAIN'),
      user: text,
      password: text.describe('Give it as a secret'),
    })
    .optional(),
  tls: z
    .boolean()
    .default(false)
    .describe('Encrypts the connections. Any of the certificate keys does so too'),
  ...certificateKeys,
});

export type Config = z.output<typeof config>;
