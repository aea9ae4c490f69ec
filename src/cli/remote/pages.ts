import type { JsonValue } from '../../template/json';
import { type ApiClient, withQuery } from './api-client';

const LARGEST_PAGE = 1000;

interface Listed<Item> {
  /** Newest first. */
  items: Item[];
  /** The same items, with every digit and key as sent. */
  exact: JsonValue[];
  /** Present if there are older ones. */
  nextCursor?: string;
}

export interface ListRequest {
  limit: number;
  cursor?: string;
  [filter: string]: string | number | undefined;
}

/** Reads as many pages as `limit` needs. The path's last part is the name of the list. */
export async function readPages<Item>(
  api: ApiClient,
  path: string,
  request: ListRequest,
): Promise<Listed<Item>> {
  const name = path.slice(path.lastIndexOf('/') + 1);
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
  } while (listed.nextCursor !== undefined && listed.items.length < request.limit);
  return listed;
}
