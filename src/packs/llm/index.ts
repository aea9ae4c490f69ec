import { z } from 'zod';
import { CommandFailure } from '../command-failure';
import { command, type Connector, type ConnectorContext } from '../connector';
import { rawJsonOf } from '../content';
import type { Config } from './config';
import { checkEndpoint, complete, EndpointFailure } from './endpoint';
import { valueReader } from './value';

const askInput = z.strictObject({
  prompt: z.string().min(1),
  system: z.string().optional().describe('Instructions, which the model should rank above the prompt'),
  schema: z.record(z.string(), z.unknown()).optional().describe("A JSON Schema for the answer's value"),
});

const UNFINISHED = new Map([
  [
    'length',
    "The answer was cut off at the model's limit. Ask for less, or raise max_tokens in the pack's options.",
  ],
  ['content_filter', "The endpoint's content filter withheld the answer."],
]);

export function create(config: Config, context: ConnectorContext): Connector {
  const ask = command({
    input: askInput,
    events: ['Answer'],
    async handle({ prompt, system, schema }, { exact, signal }) {
      // Before the request, so that a bad schema costs no tokens.
      const readValue = schema && valueReader(schema);
      // The model writes the fields in the order of the schema's keys.
      const format = schema && { name: 'answer', schema: rawJsonOf(exact.get('schema') ?? null) };
      const request = {
        ...config.options,
        model: config.model,
        stream: false,
        messages: [
          ...(system ? [{ role: 'system', content: system }] : []),
          { role: 'user', content: prompt },
        ],
        ...(format && { response_format: { type: 'json_schema', json_schema: format } }),
      };
      const limits = { signal, maxOutputBytes: context.maxOutputBytes };
      const { choices, usage } = await complete(config, request, limits).catch((error: unknown) => {
        if (error instanceof EndpointFailure) context.reconnect(error);
        throw error;
      });

      const [{ finish_reason: reason, message }] = choices;
      const text = message.content ?? '';
      const fail = (why: string): CommandFailure => new CommandFailure(why, { text, usage });
      if (message.refusal) throw fail(`The model refused: ${message.refusal}`);
      const unfinished = UNFINISHED.get(reason ?? '');
      if (unfinished) throw fail(unfinished);
      if (text === '') throw fail('The model gave no text.');
      const value = readValue?.(text) ?? null;
      if (typeof value === 'string') throw fail(value);
      return { event: 'Answer', payload: { text, value, usage: usage ?? null } };
    },
  });

  return { commands: { Ask: ask }, connect: ({ signal }) => checkEndpoint(config, signal) };
}
