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

const TOKEN = /"[^"\\]*(?:\\.[^"\\]*)*"|[[\]{}]|[^\s[\]{},:]+/g;

/** The nodes of a JSON text, or undefined if it is not JSON. */
export function jsonNodes(report: Report, limits: Limits): Node | undefined {
  if (!isJson(report.text)) return undefined;
  const top: ListNode = { kind: 'list', offset: 0, items: [] };
  const open: (ListNode | MapNode)[] = [];
  let key: ScalarNode | undefined;
  for (const { 0: token, index: offset } of report.text.matchAll(TOKEN)) {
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
