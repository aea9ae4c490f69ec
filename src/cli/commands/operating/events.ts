import type { Command } from 'commander';
import type { LoggedEvent } from '../../../api/responses';
import { type JsonValue, stringifyJson } from '../../../template/json';
import { CliError } from '../../cli-error';
import { route } from '../../remote/api-client';
import { printEffects } from '../../views/event-view';
import { localTime, note, printExact, printFields, printTable } from '../../views/output';
import { readPages } from '../../remote/pages';
import { positiveNumber, remoteCommand, type Session } from '../../remote/remote-command';
import { print } from '../../terminal';

interface ListOptions {
  pack?: string;
  name?: string;
  limit: number;
}

export function define(command: Command): void {
  command
    .argument('[id]', 'Show this event, with its whole payload and what it did')
    .option('--pack <name>', 'Only those from packs of this name')
    .option('--name <name>', 'Only those of this name; needs --pack')
    .option('--limit <number>', 'The most events to list', positiveNumber, 20);
  const session = remoteCommand(
    command,
    'catchflow events --pack Console --name Hello',
    'catchflow events 42',
  );
  command.action((id: string | undefined, options: ListOptions) =>
    id === undefined ? list(session(), options) : show(session(), id),
  );
}

async function list({ api, json }: Session, { pack, name, limit }: ListOptions): Promise<void> {
  if (name !== undefined && pack === undefined) {
    throw new CliError('--name needs --pack, since each pack names its own events.');
  }
  const { items, exact, nextCursor } = await readPages<LoggedEvent>(api, '/v1/events', {
    packName: pack,
    name,
    limit,
  });
  if (json) printExact(new Map([['events', exact]]));
  else {
    const rows = items.map((event, index) => {
      const payload = (exact[index] as Map<string, JsonValue>).get('payload');
      const text = event.payloadOmitted
        ? '(too large to list)'
        : payload === undefined
          ? ''
          : stringifyJson(payload);
      return [event.id, localTime(event.receivedAt), event.pack.id, event.event, event.kind, text];
    });
    printTable(['ID', 'RECEIVED', 'PACK', 'NAME', 'KIND', 'PAYLOAD'], rows, 'There are no such events.');
  }
  if (nextCursor) note('There are older events. A higher --limit lists them.');
}

async function show({ api, json }: Session, id: string): Promise<void> {
  const { fields: event, exact } = await api.get<LoggedEvent>(route`/v1/events/${id}`);
  if (json) {
    printExact(exact);
    return;
  }
  printFields({
    Event: [event.id, 'bold'],
    Pack: event.pack.id,
    Name: event.event,
    Kind: event.kind,
    Received: localTime(event.receivedAt),
  });
  const payload = exact.get('payload');
  if (payload !== undefined) {
    print('');
    printExact(payload);
  }
  // A result's own run is not among its effects, so an empty list says nothing about it.
  if (event.kind !== 'event' && !event.effects?.length) return;
  print('');
  printEffects(event);
}
