import type { Command } from 'commander';
import type { Pack } from '../../api/responses';
import { suggest } from '../../language/diagnostics';
import { asSchema } from '../../sdk/json-schema';
import { CliError } from '../cli-error';
import { route } from '../remote/api-client';
import { describe, inputKeys } from '../views/input-view';
import { localTime, printExact, printFields, printTable, quoted, statusCell } from '../views/output';
import { deleteAll, remoteCommand, type Session, subcommand } from '../remote/remote-command';
import { print, printJson } from '../terminal';

export function define(command: Command): void {
  const session = remoteCommand(command, 'catchflow packs', 'catchflow packs Console');
  subcommand(command, 'list', 'List the packs; this is the default', 'catchflow packs list --json')
    .argument('[id]', 'Show this pack instead, as get does')
    .argument('[command]', "Show this command's input")
    .action((id?: string, name?: string) => (id === undefined ? list(session()) : get(session(), id, name)));
  subcommand(
    command,
    'get <id> [command]',
    "Show a pack's commands and events, or one command's input",
    'catchflow packs get Http Post',
  ).action((id: string, name?: string) => get(session(), id, name));
  subcommand(
    command,
    'delete <ids...>',
    'Delete packs; their commands wait for another',
    'catchflow packs delete Builder.env.test',
  ).action((ids: string[]) => deleteAll(session(), 'packs', ids));
}

function describeLabels({ labels = {} }: Pack): string {
  return Object.entries(labels)
    .map(([key, value]) => `${key}=${value}`)
    .join(', ');
}

async function list({ api, json }: Session): Promise<void> {
  const packs = await api.list<Pack>('packs');
  if (json) {
    printJson({ packs });
    return;
  }
  const someDown = packs.some(({ reason }) => reason !== undefined);
  const rows = packs.map((pack) => [
    pack.id,
    statusCell(pack.status),
    localTime(pack.lastSeen),
    describeLabels(pack),
    ...(someDown ? [pack.reason] : []),
  ]);
  printTable(
    ['ID', 'STATUS', 'LAST SEEN', 'LABELS', ...(someDown ? ['REASON'] : [])],
    rows,
    'No pack has registered.',
  );
}

async function get({ api, json }: Session, id: string, commandName: string | undefined): Promise<void> {
  const { fields: pack, exact } = await api.get<Pack>(route`/v1/packs/${id}`);
  if (commandName !== undefined) showCommand(pack, commandName, json);
  else if (json) printExact(exact);
  else showPack(pack);
}

function showPack(pack: Pack): void {
  const { commands = [] } = pack;
  const hasInputs = commands.some(({ input }) => input);
  const names = commands.map(({ name, events }) =>
    events.length > 0 ? `${name} (${events.join(', ')})` : name,
  );
  printFields({
    Pack: [pack.id, 'bold'],
    Name: pack.name,
    Labels: describeLabels(pack),
    Status: statusCell(pack.status),
    Reason: pack.reason,
    'Last seen': localTime(pack.lastSeen),
    Commands: hasInputs ? undefined : names.join(', '),
    Events: pack.events?.map(({ name }) => name).join(', '),
  });
  if (!hasInputs) return;
  const rows = commands.map(({ name, events, input }) => {
    const keys = inputKeys(asSchema(input) ?? {}, 1).map(({ path, required }) =>
      required ? path : `${path}?`,
    );
    return [name, events.join(', '), keys.join(', ')];
  });
  print('');
  printTable(['COMMAND', 'RESULTS', 'INPUT'], rows, '');
}

function showCommand({ id, commands = [] }: Pack, name: string, json: boolean): void {
  const command = commands.find((candidate) => candidate.name === name);
  if (!command) {
    const fix = suggest(
      name,
      commands.map((other) => other.name),
      'Its commands are',
    );
    throw new CliError(`The pack ${quoted(id)} has no command ${quoted(name)}. ${fix ?? 'It has none.'}`);
  }
  if (json) {
    printJson(command);
    return;
  }
  const { events } = command;
  const input = asSchema(command.input) ?? {};
  printFields({ Command: [name, 'bold'], About: describe([input]), Results: events.join(', ') });
  print('');
  const rows = inputKeys(input).map((key) => [
    key.path,
    key.required ? 'yes' : '',
    key.type,
    key.description,
  ]);
  printTable(['INPUT', 'REQUIRED', 'TYPE', 'MEANING'], rows, 'It declares no input.');
}
