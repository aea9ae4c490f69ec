/** A parsed YAML or JSON value that remembers where it was written. Aliases share the node of their anchor. */
export type Node = ScalarNode | ListNode | MapNode;

export interface ScalarNode {
  kind: 'scalar';
  offset: number;
  end: number;
  /** Without quotes and escapes, but otherwise as typed. */
  text: string;
  style: 'plain' | 'single' | 'double' | 'block';
  /** Absent where the YAML version decides what the text means. */
  type?: 'string' | 'literal';
  /** A tag that means nothing here. It may be the first word of a text. */
  strayTag?: string;
}

export interface ListNode {
  kind: 'list';
  offset: number;
  items: Node[];
}

export interface MapNode {
  kind: 'map';
  offset: number;
  entries: Map<string, Entry>;
  /** The later of each two equal keys. Its value is the one in `entries`. */
  repeated: ScalarNode[];
}

export interface Entry {
  key: ScalarNode;
  value: Node;
  /** Whether it came through `<<`. */
  merged?: true;
}

export interface Limits {
  /** How deep lists and maps may nest. @default 100 */
  maxDepth: number;
  /** How many characters aliases may add in all. Each value counts ten more than its text. @default 1000000 */
  maxAliasExpansion: number;
}

export const DEFAULT_LIMITS: Limits = { maxDepth: 100, maxAliasExpansion: 1_000_000 };

export function addEntry(map: MapNode, key: ScalarNode, value: Node): void {
  const earlier = map.entries.get(key.text);
  if (earlier && !earlier.merged) map.repeated.push(key);
  map.entries.set(key.text, { key, value });
}

export function tooDeep(offset: number, limits: Limits): { offset: number; message: string; fix: string } {
  return {
    offset,
    message: `Lists and maps are nested more than ${limits.maxDepth} deep.`,
    fix: 'Flatten the structure.',
  };
}
