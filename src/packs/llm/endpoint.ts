import { z } from 'zod';
import { writeJson } from '../../sdk/json';
import { CommandFailure, outputTooLarge } from '../command-failure';
import { readAtMost, retryAfterOf } from '../http/response';
import { connectionFix, explain } from '../network/explain';
import { outboundFetch } from '../outbound-fetch';
import type { Config } from './config';

interface Limits {
  signal: AbortSignal;
  maxOutputBytes: number;
}

/** The endpoint could not be reached, or does not take our key. */
export class EndpointFailure extends CommandFailure {}

const choice = z.object({
  finish_reason: z.string().nullish(),
  message: z.object({ content: z.string().nullish(), refusal: z.string().nullish() }),
});
const completion = z.object({ choices: z.tuple([choice], z.unknown()), usage: z.unknown().optional() });
const refusal = z.object({ error: z.union([z.string(), z.object({ message: z.string() })]) });

const KEY_FIX = 'Check apiKey.';
const FIXES: Record<number, string> = {
  401: KEY_FIX,
  403: KEY_FIX,
  404: 'Check model, and url, which usually ends with /v1.',
  429: 'Give the command a retry, or check the quota.',
};

export async function complete(
  config: Config,
  request: object,
  { signal, maxOutputBytes }: Limits,
): Promise<z.output<typeof completion>> {
  const response = await call(config, '/chat/completions', {
    method: 'POST',
    body: writeJson(request),
    signal,
  });
  const limit = { maxBytes: maxOutputBytes, tooLarge: () => outputTooLarge(maxOutputBytes) };
  const text = (await readAtMost(response.body, limit)).toString();
  if (!response.ok) throw failureOf(config, response, text);
  const { data } = completion.safeParse(parsed(text));
  if (data) return data;
  throw new CommandFailure(`${hostOf(config)} did not answer with a chat completion. Check url.`, {
    body: text.slice(0, 1000),
  });
}

/** Costs no tokens. Not every endpoint lists its models, or lets every key see them, so only a 401 is a failure. */
export async function checkEndpoint(config: Config, signal: AbortSignal): Promise<void> {
  const response = await call(config, '/models', { signal });
  await response.body?.cancel();
  if (response.status === 401) throw failureOf(config, response, '');
}

async function call(config: Config, path: string, init: RequestInit): Promise<Response> {
  const { url, apiKey } = config;
  const headers = new Headers({ 'content-type': 'application/json' });
  if (apiKey) headers.set('authorization', `Bearer ${apiKey}`);
  for (const [name, value] of Object.entries(config.headers)) headers.set(name, value);
  // A redirect would take the other headers, which may hold a key, to another host.
  return outboundFetch(url + path, { ...init, headers, redirect: 'manual' }).catch((error: unknown) => {
    init.signal?.throwIfAborted();
    const { cause = error } = error as Error;
    const fix = connectionFix(cause, 'url', 'NODE_EXTRA_CA_CERTS');
    throw new EndpointFailure(explain(`The request to ${hostOf(config)} failed`, cause, fix).message);
  });
}

function failureOf(config: Config, { status, headers }: Response, text: string): CommandFailure {
  const error = refusal.safeParse(parsed(text)).data?.error ?? text.trim().slice(0, 200);
  const why = (typeof error === 'string' ? error : error.message).replace(/\.$/, '');
  const message = `${hostOf(config)} answered ${status}${why && `: ${why}`}. ${FIXES[status] ?? ''}`.trim();
  return new (status === 401 ? EndpointFailure : CommandFailure)(message, {
    status,
    retryAfter: retryAfterOf(headers.get('retry-after') ?? '', headers.get('date') ?? ''),
  });
}

function parsed(text: string): unknown {
  try {
    return JSON.parse(text);
  } catch {
    return undefined;
  }
}

function hostOf({ url }: Config): string {
  return new URL(url).host;
}
