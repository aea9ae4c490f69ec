import { PAGE_ITEMS } from '../limits';

// The names of the values that a run keeps outside its state. They are a stored format. A `site` is a statement in
// one thread: each time that the statement runs there it reuses its names, so a run that loops for ever does not grow.

export const RETRY_POINT = 'retry';

export const wholeListName = (node: number): string => `list:${node}`;
export const valueName = (site: string): string => `value:${site}`;
export const undoName = (number: number): string => `undo:${number}`;

/** The page that holds an item of a loop's list, or what its pass collected. */
export function pageName(kind: 'list' | 'collected', site: string, index: number): string {
  return `${kind}:${site}:${Math.floor(index / PAGE_ITEMS)}`;
}

export function pageNames(kind: 'list' | 'collected', site: string, length: number): string[] {
  return Array.from({ length: Math.ceil(length / PAGE_ITEMS) }, (_, page) =>
    pageName(kind, site, page * PAGE_ITEMS),
  );
}

/** Names a thread by the way to it from the run's own, whose path is empty. */
export function pathOf(parent: string, { index }: { index?: number }): string {
  return `${parent}/${index ?? 'undo'}`;
}

export const siteOf = (node: number, path: string): string => `${node}${path}`;
