import type { Command } from 'commander';
import type { Pack } from '../../api/responses';
import { route } from '../remote/api-client';
import { localTime, printExact, printFields, printTable, statusCell } from '../remote/output';
import { deleteAll, remoteCommand, type Session, subcommand } from '../remote/remote-command';
import { printJson } from '../terminal';

export function define(command: Command): void {
  const session = remoteCommand(command, 'catchflow packs', 'catchflow packs get Console');
  subcommand(command, 'list', 'List the packs; this is the default', 'catchflow packs list --json').action(
    () => list(session()),
  );
  subcommand(command, 'get <id>', "Show a pack's commands and events", 'catchflow packs get Console').action(
    (id: string) => get(session(), id),
  );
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
  const rows = packs.map((pack) => [
    pack.id,
    statusCell(pack.status),
    localTime(pack.lastSeen),
    describeLabels(pack),
  ]);
  printTable(['ID', 'STATUS', 'LAST SEEN', 'LABELS'], rows, 'No pack has registered.');
}

async function get({ api, json }: Session, id: string): Promise<void> {
  const { fields: pack, exact } = await api.get<Pack>(route`/v1/packs/${id}`);
  if (json) {
    printExact(exact);
    return;
  }
  const commands = pack.commands?.map(({ name, events }) =>
    events.length > 0 ? `${name} (${events.join(', ')})` : name,
  );
  printFields({
    Pack: [pack.id, 'bold'],
    Name: pack.name,
    Labels: describeLabels(pack),
    Status: statusCell(pack.status),
    'Last seen': localTime(pack.lastSeen),
    Commands: commands?.join(', '),
    Events: pack.events?.map(({ name }) => name).join(', '),
  });
}
