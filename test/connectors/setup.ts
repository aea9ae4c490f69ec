import { readFileSync } from 'node:fs';
import type { IncomingMessage, ServerResponse } from 'node:http';
import { join } from 'node:path';
import { callerOf, untilPack, writePacksFile } from '../packs/configured-harness';
import type { Api } from '../support/api';
import { ROOT } from '../support/build';
import type { Env } from '../support/command';
import { eventually } from '../support/eventually';
import { serveOnLoopback } from '../support/loopback';
import { startServer } from '../support/server';

type Surroundings = Parameters<typeof writePacksFile>[1] & { env?: Env };

/** A server with these packs, whose library code runs in the built product and not under Jest. */
export async function serveWith(packs: Record<string, object>, { env, ...surroundings }: Surroundings = {}) {
  const file = writePacksFile({ packs }, surroundings);
  const server = await startServer({ env: { ...file.env, ...env } });
  const { api } = server;
  const callers = Object.fromEntries(Object.keys(packs).map((name) => [name, callerOf(api, name)]));
  return {
    server,
    api,
    file,
    call: (pack: string, command: string, input?: unknown) => callers[pack](command, input),
    untilLive: (pack: string) => untilPack(api, pack, 'live'),
    /** Waits until the pack is down for this reason. */
    untilDown: (pack: string, reason: RegExp) =>
      eventually(async () => expect((await untilPack(api, pack, 'down')).reason).toMatch(reason)),
  };
}

export type Served = Awaited<ReturnType<typeof serveWith>>;

/** A stand-in whose handler reads the request's body. */
export function serveAsync(handle: (request: IncomingMessage, response: ServerResponse) => Promise<void>) {
  return serveOnLoopback((request, response) => void handle(request, response));
}

export function example(name: string) {
  return readFileSync(join(ROOT, `examples/connections/${name}.yaml`), 'utf8');
}

export async function startRun(api: Api, flow: string, input: object): Promise<string> {
  return (await api.expectStatus([201], 'POST', `/v1/flows/${flow}/runs`, { input })).json.id;
}

/** The payloads of all of a pack's events of one name, oldest first. */
export async function payloadsOf(api: Api, packName: string, name: string) {
  const payloads = [];
  for (let cursor: string | undefined, more = true; more; more = cursor !== undefined) {
    const query = new URLSearchParams({ packName, name, limit: '200', ...(cursor && { cursor }) });
    const page = await api.get(`/v1/events?${query}`);
    payloads.push(...page.events.map(({ payload }: { payload: unknown }) => payload));
    cursor = page.nextCursor;
  }
  return payloads.reverse();
}

export const upTo = (count: number) => Array.from({ length: count }, (_, index) => index);
