import { readPath } from '../../engine/match-path';
import type { JsonValue } from '../../template/json';

type Tree = Map<string, Tree | string>;

/** The smallest payload that fits a `match`. Its values are text, which is how a match compares them. */
export function payloadFor(match: [path: string, text: string][]): JsonValue {
  const root: Tree = new Map();
  const values = match.map(([path, text]) => ({ keys: readPath(path) ?? path.split('.'), text }));
  for (const { keys, text } of values.sort((a, b) => a.keys.length - b.keys.length)) put(root, keys, text);
  return new Map(Array.from(root, ([key, member]) => [key, withLists(member)]));
}

function put(tree: Tree, keys: string[], text: string): void {
  const [first = '', ...rest] = keys;
  const inner = tree.get(first) ?? new Map<string, Tree | string>();
  // A match also finds keys that are joined by their dots, as `a.b` must be beside `a`.
  if (rest.length === 0 || typeof inner === 'string') return void tree.set(keys.join('.'), text);
  tree.set(first, inner);
  put(inner, rest, text);
}

/** Small numbers are taken for positions in a list. A larger one is more likely an id. */
function withLists(tree: Tree | string): JsonValue {
  if (typeof tree === 'string') return tree;
  const members = new Map(Array.from(tree, ([key, member]) => [key, withLists(member)]));
  const keys = [...members.keys()];
  if (!keys.every((key) => /^\d$/.test(key))) return members;
  const length = Math.max(...keys.map(Number)) + 1;
  return Array.from({ length }, (_, index) => members.get(String(index)) ?? null);
}
