import { z } from 'zod';
import { httpUrl, text } from '../file/values';

export const config = z.strictObject({
  url: httpUrl.describe('The address before /chat/completions, such as https://api.openai.com/v1'),
  model: text.describe("The model's name there"),
  apiKey: text.optional().describe('Sent as a Bearer token. Give it as a secret'),
  headers: z.record(text, z.string()).default({}).describe('Further headers for each request'),
  options: z
    .record(text, z.unknown())
    .default({})
    .describe('Further fields for each request, such as temperature or max_tokens'),
});

export type Config = z.output<typeof config>;
