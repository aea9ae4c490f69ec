import { validateHeaderName, validateHeaderValue } from 'node:http';
import { z } from 'zod';
import type { CommandContext, CommandResult } from '../../sdk';
import type { RunningPack } from '../../sdk/pack';
import type { Command } from '../../sdk/types';
import { type JsonValue, parseJson } from '../../template/json';
import type { HookAnswer } from '../built-in-pack';
import { inputSchemaOf, parseInput } from '../check-input';
import { fatalResult } from '../command-failure';
import { rawJsonOf, textOf } from '../content';

/** They belong to the connection, or would let a flow act on the console's origin. */
const RESERVED_HEADER =
  /^(connection|keep-alive|upgrade|te|trailer|transfer-encoding|content-length|content-security-policy|set-cookie)$/i;
/** A page that a flow writes from a sender's data must not run scripts beside the console. */
const SANDBOX = { 'content-security-policy': 'sandbox allow-forms', 'x-content-type-options': 'nosniff' };

const replySchema = z.strictObject({
  to: z
    .string()
    .min(1, { error: 'it must be the replyTo of a hook that has "reply" in the packs file' })
    .describe("The replyTo of the hook's event"),
  status: z.int().min(200).max(599).default(200),
  headers: z.record(z.string(), z.string()).default({}),
  body: z.unknown().optional().describe('Text is sent as it is, and any other value as JSON'),
});

/** Any copy of the pack may take it. Its result carries the reply through the log, to the copy that holds the request. */
export const REPLY: Command = {
  inputSchema: inputSchemaOf(replySchema),
  events: ['Replied'],
  handle(given: unknown, { inputJson }: CommandContext): CommandResult {
    try {
      const { to, status, headers } = parseInput(replySchema, given);
      Object.entries(headers).forEach(checkHeader);
      const body = (parseJson(inputJson) as Map<string, JsonValue>).get('body') ?? null;
      return { event: 'Replied', payload: { to, status, headers, body: rawJsonOf(body) } };
    } catch (error) {
      return fatalResult(error);
    }
  },
};

/** Undefined if no flow has replied to the event by the time that `signal` aborts. */
export async function awaitReply(
  pack: RunningPack,
  to: string,
  eventId: string,
  signal: AbortSignal,
): Promise<HookAnswer | undefined> {
  const json = await pack.awaitReply(to, eventId, signal).catch(() => undefined);
  if (json === undefined) return undefined;
  const { status, headers } = parseInput(replySchema, JSON.parse(json));
  const body = (parseJson(json) as Map<string, JsonValue>).get('body') ?? null;
  const type = `${typeof body === 'string' ? 'text/plain' : 'application/json'}; charset=utf-8`;
  const own = Object.entries(headers).map(([name, value]): [string, string] => [
    name.toLowerCase(),
    asBytes(value),
  ]);
  return {
    status,
    headers: { ...(body !== null && { 'content-type': type }), ...Object.fromEntries(own), ...SANDBOX },
    body: body === null ? undefined : textOf(body),
  };
}

function checkHeader([name, value]: [string, string]): void {
  if (RESERVED_HEADER.test(name)) throw new Error(`A reply cannot set the header ${JSON.stringify(name)}.`);
  try {
    validateHeaderName(name);
    validateHeaderValue(name, asBytes(value));
  } catch {
    throw new Error(`The header ${JSON.stringify(name)} holds a character that HTTP does not allow there.`);
  }
}

function asBytes(text: string): string {
  return Buffer.from(text).toString('latin1');
}
