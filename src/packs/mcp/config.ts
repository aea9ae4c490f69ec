import { z } from 'zod';
import { text } from '../file/values';

export const config = z
  .strictObject({
    command: z
      .array(z.string(), { error: 'it must be a list of a program and its arguments' })
      .min(1, { error: 'it needs a program' })
      .optional()
      .describe('A server to start, as a program and its arguments'),
    env: z.record(text, z.string()).optional().describe('Environment variables for that program'),
    cwd: text.optional().describe('The folder in which it runs'),
    url: text
      .refine(
        (url) => /^https?:\/\//i.test(url) && URL.canParse(url),
        'it must begin with http:// or https://',
      )
      .optional()
      .describe('A server that speaks Streamable HTTP'),
    token: text.optional().describe('Sent to url as a Bearer token. Give it as a secret'),
    headers: z.record(text, z.string()).optional().describe('Further headers for url'),
  })
  .superRefine((keys, context) => {
    if ((keys.command === undefined) === (keys.url === undefined)) {
      context.addIssue({ code: 'custom', message: 'it needs either command or url' });
      return;
    }
    const [other, itsKeys] = keys.url
      ? (['command', ['env', 'cwd']] as const)
      : (['url', ['token', 'headers']] as const);
    for (const key of itsKeys) {
      if (keys[key]) context.addIssue({ code: 'custom', path: [key], message: `it goes only with ${other}` });
    }
  });

export type Config = z.output<typeof config>;
