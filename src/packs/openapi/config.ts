import { z } from 'zod';
import { httpUrl, text } from '../file/values';
import { basicAuth } from '../http/headers';

const oauth2 = z.strictObject({
  tokenUrl: z
    .url({ protocol: /^https?$/, error: 'it must be a URL that begins with http:// or https://' })
    .optional()
    .describe("Where tokens are issued. By default, the document's."),
  clientId: text,
  clientSecret: text,
  scope: z.union([z.string(), z.array(z.string())]).optional(),
  audience: text.optional(),
});

const auth = z
  .strictObject({
    bearer: text.optional().describe('A token.'),
    basic: basicAuth.optional(),
    header: z
      .strictObject({ name: text, value: text })
      .optional()
      .describe('A header that holds an API key.'),
    oauth2: oauth2.optional().describe('Client credentials. The token is renewed as needed.'),
  })
  .refine((given) => Object.keys(given).length === 1, {
    error: 'it must have one of bearer, basic, header and oauth2',
  });

export const config = z.strictObject({
  document: text.describe('The path or URL of a Swagger 2 or OpenAPI 3 document, in JSON or YAML.'),
  url: httpUrl.optional().describe('Where the API is. By default, where the document says.'),
  auth: auth.optional(),
  headers: z.record(z.string(), z.string()).default({}).describe('Sent with every request.'),
  only: z.array(text).min(1).optional().describe('The commands to offer. A * stands for any text.'),
});

export type Config = z.output<typeof config>;
