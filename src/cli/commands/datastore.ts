import { isUtf8 } from 'node:buffer';
import type { Command } from 'commander';
import type { Item } from '../../api/responses';
import { route, withQuery } from '../remote/api-client';
import { readItemValue } from '../remote/item-value';
import { note, printContent, printTable, quoted } from '../views/output';
import { deleteAll, remoteCommand, type Session, subcommand } from '../remote/remote-command';
import { paint, print, printJson } from '../terminal';

interface PutOptions {
  type?: string;
  description?: string;
}

const PUT_EXAMPLE = 'catchflow datastore put teams @teams.json --description Owners';

export function define(command: Command): void {
  const session = remoteCommand(command, 'catchflow datastore', PUT_EXAMPLE);
  subcommand(
    command,
    'list',
    'List the items; this is the default',
    'catchflow datastore list --json',
  ).action(() => list(session()));
  subcommand(command, 'get <key>', "Print an item's value", 'catchflow datastore get teams').action(
    (key: string) => get(session(), key),
  );
  subcommand(command, 'put <key> <value>', 'Store a value, or with @FILE what a file holds', PUT_EXAMPLE)
    .option('--type <type>', 'The media type; by default JSON, text or bytes, as the value suggests')
    .option('--description <text>', 'What it is for; by default, the description that it has')
    .action((key: string, value: string, options: PutOptions) => put(session(), key, value, options));
  subcommand(command, 'delete <keys...>', 'Delete items', 'catchflow datastore delete teams').action(
    (keys: string[]) => deleteAll(session(), 'datastore', keys),
  );
}

async function list({ api, json }: Session): Promise<void> {
  const datastore = await api.list<Item>('datastore');
  if (json) {
    printJson({ datastore });
    return;
  }
  const rows = datastore.map(({ key, contentType, description }) => [key, contentType, description]);
  printTable(
    ['KEY', 'TYPE', 'DESCRIPTION'],
    rows,
    'There are no items. Store one with "catchflow datastore put".',
  );
}

async function get({ api, json }: Session, key: string): Promise<void> {
  const { type: contentType, bytes } = await api.send('GET', route`/v1/datastore/${key}`);
  if (!json) printContent(bytes);
  else if (isUtf8(bytes)) printJson({ key, contentType, text: bytes.toString() });
  else printJson({ key, contentType, base64: bytes.toString('base64') });
}

async function put({ api, json }: Session, key: string, value: string, options: PutOptions): Promise<void> {
  const upload = readItemValue(value, options.type);
  const description =
    options.description ?? (await api.list<Item>('datastore')).find((item) => item.key === key)?.description;
  const { status, warning } = await api.send(
    'PUT',
    withQuery(route`/v1/datastore/${key}`, { description }),
    upload,
  );
  if (warning !== undefined) note(warning);
  const replaced = status !== 201;
  if (json) printJson({ key, contentType: upload.type, replaced });
  else print(paint(`${replaced ? 'Replaced' : 'Stored'} ${quoted(key)}, as ${upload.type}.`));
}
