import type { Command } from 'commander';
import type { LoggedEvent, Pack } from '../../../api/responses';
import { type JsonValue, stringifyJson } from '../../../template/json';
import { nearMiss } from '../../../template/near-miss';
import { CliError } from '../../cli-error';
import { valueOf } from '../../files/read-value';
import { type ApiClient, isMissing, jsonUpload, route } from '../../remote/api-client';
import { printEffects } from '../../views/event-view';
import { quoted } from '../../views/output';
import { remoteCommand, type Session } from '../../remote/remote-command';
import { paint, print, printJson } from '../../terminal';

interface SendOptions {
  payload?: string;
  register?: true;
  idempotencyKey?: string;
}

export function define(command: Command): void {
  command
    .argument('<pack>', "The pack's id, or its name if no other pack has it")
    .argument('<event>', "The event's name")
    .option('--payload <value>', 'JSON or YAML, or @FILE to read it from a file')
    .option('--register', 'Register a pack of that name, if there is none')
    .option('--idempotency-key <text>', 'A repeat with the same key sends nothing');
  const session = remoteCommand(
    command,
    `catchflow send Console Hello --payload '{"name": "Ada"}'`,
    'catchflow send Monitor DiskFull --payload @alert.json --register',
  );
  command.action((pack: string, event: string, options: SendOptions) =>
    send(session(), pack, event, options),
  );
}

async function send(
  { api, json }: Session,
  pack: string,
  event: string,
  options: SendOptions,
): Promise<void> {
  const { payload, register, idempotencyKey } = options;
  const fields = new Map<string, JsonValue>([['event', event]]);
  if (payload !== undefined) fields.set('payload', valueOf('--payload', payload));
  const upload = { ...jsonUpload(stringifyJson(fields)), idempotencyKey };
  const post = async (packId: string): Promise<string> =>
    (await api.json<{ id: string }>('POST', route`/v1/packs/${packId}/events`, upload)).fields.id;

  const id = await post(pack).catch(async (error: unknown) => {
    if (!isMissing(error)) throw error;
    return post(await idOf(api, pack, register));
  });
  if (json) {
    printJson({ id });
    return;
  }
  print(paint(`Sent event ${id}.`));
  // It is sent, whatever happens here. A failure would have the user send it again.
  const logged = await api.get<LoggedEvent>(route`/v1/events/${id}`).catch(() => undefined);
  if (logged) printEffects(logged.fields);
}

async function idOf(api: ApiClient, name: string, register?: true): Promise<string> {
  const packs = await api.list<Pack>('packs');
  const [first, ...others] = packs.filter((pack) => pack.name === name).map(({ id }) => id);
  if (first !== undefined && others.length === 0) return first;
  if (first !== undefined) {
    throw new CliError(
      `Several packs are named ${quoted(name)}. Give one id: ${[first, ...others].join(', ')}.`,
    );
  }
  if (register)
    return (await api.json<Pack>('POST', '/v1/packs', jsonUpload(JSON.stringify({ name })))).fields.id;
  const near = nearMiss(
    name,
    packs.flatMap((pack) => [pack.name, pack.id]),
  );
  const fix = near ? `Did you mean ${quoted(near)}? If not, add` : 'Start it, or add';
  throw new CliError(`There is no pack ${quoted(name)}. ${fix} --register to send in its name.`);
}
