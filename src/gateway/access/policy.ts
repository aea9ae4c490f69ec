import { type Captures, PathPattern } from './path-pattern';

export type Claims = Readonly<Record<string, unknown>>;

export interface PolicyEntry {
  path: string;
  /** Undefined covers every method. */
  methods?: string[];
  /** The values that each claim may hold. With no claims, the route is open. */
  claims: [name: string, values: string[]][];
}

interface Ruling {
  entry: PolicyEntry;
  captures: Captures;
}

/** Flyte's access policy: which claims each route asks for. */
export class Policy {
  private readonly routes: { entry: PolicyEntry; pattern: PathPattern }[];

  constructor(entries: PolicyEntry[]) {
    // Of two entries for the same path and method the later one counts, as in Flyte.
    this.routes = entries
      .map((entry) => ({ entry, pattern: new PathPattern(entry.path) }))
      .reverse()
      .sort((a, b) => a.pattern.compare(b.pattern));
  }

  /** The closest entry that covers a request. `segments` is its decoded path, split at each slash. */
  find(method: string, segments: string[]): Ruling | undefined {
    for (const { entry, pattern } of this.routes) {
      const captures = covers(entry, method) ? pattern.match(segments) : undefined;
      if (captures) return { entry, captures };
    }
    return undefined;
  }
}

/** HEAD runs the route of GET, so it must not fall to a looser entry. */
function covers({ methods }: PolicyEntry, method: string): boolean {
  return !methods || methods.includes(method) || (method === 'HEAD' && methods.includes('GET'));
}

/** Whether any one of the entry's claims holds any one of its values. */
export function admits({ entry, captures }: Ruling, claims: Claims): boolean {
  const resolve = (text: string): string | undefined =>
    text.startsWith(':') ? captures.get(text) || undefined : text;
  return entry.claims.some(([key, values]) => {
    const name = resolve(key);
    const held = name !== undefined && Object.hasOwn(claims, name) ? textsOf(claims[name]) : [];
    return values.map(resolve).some((value) => value !== undefined && held.includes(value));
  });
}

function textsOf(claim: unknown): string[] {
  if (Array.isArray(claim)) return claim.filter((member) => typeof member === 'string');
  const isScalar = typeof claim === 'string' || typeof claim === 'number' || typeof claim === 'boolean';
  return isScalar ? [String(claim)] : [];
}
