import { z } from 'zod';
import { duration, text } from '../file/values';
import { SENDER_NAMES } from './senders';

const HOOK_METHODS = ['GET', 'POST', 'PUT', 'PATCH', 'DELETE'] as const;
/** A step of a path: `.key`, `['any key']` or `[0]`. */
export const PATH_STEP = /\.([^.[\]]+)|\['([^']*)'\]|\["([^"]*)"\]|\[(\d+)\]/g;
const PATH = new RegExp(`^(body|headers|query)(${PATH_STEP.source})+$`);

const signature = z.strictObject({
  header: text.describe('The header that holds the signature.'),
  prefix: z.string().default('').describe('What stands before the digest, such as sha256=.'),
  algorithm: z.enum(['sha1', 'sha256', 'sha384', 'sha512']).default('sha256'),
  encoding: z.enum(['hex', 'base64', 'base64url']).default('hex'),
});

/** One hook of the packs file. */
export const hookConfig = z
  .strictObject({
    sender: z
      .enum(SENDER_NAMES)
      .optional()
      .describe("Takes only this sender's proof, and knows its redelivery id and handshake."),
    signature: signature.optional().describe('The HMAC over the body, for a sender that is not listed.'),
    secret: text.optional().describe('What the sender signs with, or sends as its token.'),
    id: z
      .string()
      .regex(PATH, { error: 'it must be a path that begins with body, headers or query, such as body.id' })
      .optional()
      .describe('Where the id is that a redelivery repeats, such as body.id.'),
    methods: z.array(z.enum(HOOK_METHODS)).min(1).default(['POST']).describe('The methods that it takes.'),
    reply: duration(1, 300_000)
      .optional()
      .describe("Holds the request this long for a flow's Webhook.Reply."),
  })
  .refine(({ sender, signature }) => !(sender && signature), {
    path: ['signature'],
    error: 'a hook with a sender has the signature of that sender, so remove one of the two',
  });

export type HookConfig = z.output<typeof hookConfig>;
export type SignatureConfig = z.output<typeof signature>;
