import type { JsonValue } from '../../template/json';
import { type ApiClient, withQuery } from './api-client';
import { type Cell, note, printExact, printTable } from '../views/output';
import type { Session } from './remote-command';

const LARGEST_PAGE = 1000;

interface Listed<Item> {
  /** Newest first. */
  items: Item[];
  /** The same items, with every digit and key as sent. */
  exact: JsonValue[];
  /** Present if there are older ones. */
  nextCursor?: string;
  /** The server is still indexing. */
  incomplete?: true;
}

interface Table<Item> {
  heading: string[];
  row: (item: Item) => Cell[];
  whenEmpty: string;
}

/** The last part of a list's path is its name, but for these. */
const LIST_NAMES: Record<string, string> = { 'bulk-actions': 'bulkActions', 'taken-actions': 'actions' };

function nameOfList(path: string): string {
  const last = path.slice(path.lastIndexOf('/') + 1);
  return LIST_NAMES[last] ?? last;
}

export interface ListRequest {
  limit: number;
  cursor?: string;
  [filter: string]: string | number | undefined;
}

/** Reads as many pages as `limit` needs. */
export async function readPages<Item>(
  api: ApiClient,
  path: string,
  request: ListRequest,
): Promise<Listed<Item>> {
  const name = nameOfList(path);
  // A history's pages go back in time, but each reads oldest first.
  const newestFirst = <Any>(page: Any[]): Any[] => (name === 'history' ? page.toReversed() : page);
  const listed: Listed<Item> = { items: [], exact: [], nextCursor: request.cursor };
  do {
    const limit = Math.min(request.limit - listed.items.length, LARGEST_PAGE);
    const query = { ...request, limit, cursor: listed.nextCursor };
    const { fields, exact } = await api.get<Record<string, unknown>>(withQuery(path, query));
    const page = exact.get(name);
    if (!Array.isArray(page)) throw api.wrongServer();
    listed.items.push(...newestFirst(fields[name] as Item[]));
    listed.exact.push(...newestFirst(page));
    listed.nextCursor = fields.nextCursor as string | undefined;
    if (fields.incomplete) listed.incomplete = true;
  } while (listed.nextCursor !== undefined && listed.items.length < request.limit);
  return listed;
}

export async function printList<Item>(
  { api, json }: Session,
  path: string,
  request: ListRequest,
  table: Table<Item>,
): Promise<void> {
  const { items, exact, nextCursor } = await readPages<Item>(api, path, request);
  if (json) printExact(new Map([[nameOfList(path), exact]]));
  else printTable(table.heading, items.map(table.row), table.whenEmpty);
  if (nextCursor) note('There are more. A higher --limit lists them.');
}
