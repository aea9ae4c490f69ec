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

/** Each is one text of words. The second is Microsoft's name for it. */
const SCOPE_CLAIMS = ['scope', 'scp'];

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
    const held = key.startsWith(':') ? textsOf(own(claims, resolve(key))) : heldIn(claims, key);
    return values.map(resolve).some((value) => value !== undefined && held.includes(value));
  });
}

function own(parent: unknown, key: string | undefined): unknown {
  const isMap = typeof parent === 'object' && parent !== null && !Array.isArray(parent);
  return isMap && key !== undefined && Object.hasOwn(parent, key) ? (parent as Claims)[key] : undefined;
}

function heldIn(claims: Claims, name: string): string[] {
  const texts = textsOf(nested(claims, name));
  return SCOPE_CLAIMS.includes(name) ? [...texts, ...texts.flatMap((text) => text.split(' '))] : texts;
}

/** A dot leads into a nested claim, unless a key has it in its own name, as Auth0's URLs do. */
function nested(parent: unknown, path: string): unknown {
  let found = own(parent, path);
  for (
    let dot = path.lastIndexOf('.');
    found === undefined && dot > 0;
    dot = path.lastIndexOf('.', dot - 1)
  ) {
    const child = own(parent, path.slice(0, dot));
    if (child !== undefined) found = nested(child, path.slice(dot + 1));
  }
  return found;
}

function textsOf(claim: unknown): string[] {
  if (Array.isArray(claim)) return claim.filter((member) => typeof member === 'string');
  const isScalar = typeof claim === 'string' || typeof claim === 'number' || typeof claim === 'boolean';
  return isScalar ? [String(claim)] : [];
}
