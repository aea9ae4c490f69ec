import { z } from 'zod';
import { text } from '../file/values';
import { certificateKeys } from '../network/tls';

const filter = text.refine(
  (topic) =>
    topic
      .split('/')
      .every(
        (level, index, { length }) => /^([^#+]*|\+)$/.test(level) || (level === '#' && index === length - 1),
      ),
  'a + must be a whole level, and a # the whole last level',
);

export const config = z.strictObject({
  url: text
    .refine(
      (url) => /^(mqtt|ws)s?:\/\/./.test(url) && URL.canParse(url),
      'it must begin with mqtt://, mqtts://, ws:// or wss://',
    )
    .describe('The broker'),
  user: text.optional(),
  password: text.optional().describe('Give it as a secret'),
  topics: z
    .array(filter)
    .default([])
    .describe('The topics whose messages become events. + and # are wildcards'),
  clientId: text
    .optional()
    .describe("The session under which the broker keeps messages. By default catchflow- and the pack's name"),
  version: z.enum(['5', '3.1.1']).default('5').describe("The protocol's version"),
  ...certificateKeys,
});

export type Config = z.output<typeof config>;
