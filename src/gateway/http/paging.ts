import { z } from 'zod';
import type { PageEnd } from '../../api/responses';
import type { Page } from '../../store';
import type { Links } from './links';
import { queryInteger } from './query';
import { linksSchema } from './route';

const LONGEST_PAGE = 1000;
const CURSOR_ERROR = 'give the "nextCursor" of the page before';

/** The query parameters of a paged list. */
export const pageQuery = {
  limit: queryInteger(1, LONGEST_PAGE).default(50).describe('The most items on a page'),
  cursor: z
    .string()
    .regex(/^\d{1,15}$/, CURSOR_ERROR)
    .transform(Number)
    .optional()
    .describe('The `nextCursor` of the page before'),
};

/** The fields that end a page. */
export const pageFields = {
  nextCursor: z.string().optional().describe('Absent on the last page'),
  links: linksSchema,
};

type Query = Record<string, string | number | undefined>;

export function withQuery(path: string, query: Query): string {
  const parameters = new URLSearchParams();
  for (const [name, value] of Object.entries(query)) {
    if (value !== undefined) parameters.set(name, String(value));
  }
  return `${path}?${parameters.toString()}`;
}

/** `around` is the list's `self`, `up` and `help`. The `next` link keeps the query. */
export function pageEnd(
  { next }: Page<unknown>,
  query: Query,
  links: Links,
  ...around: Parameters<Links['around']>
): PageEnd {
  if (next === undefined) return { links: links.around(...around) };
  const following = links.to(withQuery(around[0], { ...query, cursor: next }), 'next');
  return { nextCursor: String(next), links: [...links.around(...around), following] };
}
