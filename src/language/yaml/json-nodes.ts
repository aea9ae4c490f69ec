import type { Report } from '../diagnostics';
import {
  addEntry,
  tooDeep,
  type Limits,
  type ListNode,
  type MapNode,
  type Node,
  type ScalarNode,
} from './nodes';

/** The nodes of a JSON text, or undefined if it is not JSON. */
export function jsonNodes(report: Report, limits: Limits): Node | undefined {
  if (!isJson(report.text)) return undefined;
  const top: ListNode = { kind: 'list', offset: 0, items: [] };
  const open: (ListNode | MapNode)[] = [];
  let key: ScalarNode | undefined;
  for (const [token, offset] of tokensOf(report.text)) {
    if (token === ']' || token === '}') {
      open.pop();
      continue;
    }
    const node = nodeOf(token, offset);
    const parent = open.at(-1) ?? top;
    if (parent.kind === 'list') parent.items.push(node);
    else if (key) {
      addEntry(parent, key, node);
      key = undefined;
    } else if (node.kind === 'scalar') key = node;
    if (node.kind !== 'scalar' && open.push(node) > limits.maxDepth) report.fail(tooDeep(offset, limits));
  }
  return top.items[0];
}

/** Strings are scanned by hand, since a regular expression runs out of stack on millions of escapes. */
function* tokensOf(json: string): Generator<[token: string, offset: number]> {
  const start = /["[\]{}]|[^\s[\]{},:]+/g;
  for (let found = start.exec(json); found; found = start.exec(json)) {
    if (found[0] === '"') {
      let at = start.lastIndex;
      while (json[at] !== '"') at += json[at] === '\\' ? 2 : 1;
      start.lastIndex = at + 1;
    }
    yield [json.slice(found.index, start.lastIndex), found.index];
  }
}

function nodeOf(token: string, offset: number): Node {
  if (token === '[') return { kind: 'list', offset, items: [] };
  if (token === '{') return { kind: 'map', offset, entries: new Map(), repeated: [] };
  const end = offset + token.length;
  return token.startsWith('"')
    ? { kind: 'scalar', offset, end, text: JSON.parse(token) as string, style: 'double', type: 'string' }
    : { kind: 'scalar', offset, end, text: token, style: 'plain', type: 'literal' };
}

export function isJson(text: string): boolean {
  try {
    JSON.parse(text);
    return true;
  } catch {
    return false;
  }
}
