import { unescape } from 'node:querystring';

/** In order of closeness. */
const KINDS = ['literal', 'name', 'many'] as const;

/** One segment of a pattern: fixed text, which `:name` or `*` may follow. */
interface Part {
  text: string;
  kind: (typeof KINDS)[number];
  name: string;
}

/** What each `:name` stood for, by `:name`. */
export type Captures = ReadonlyMap<string, string>;

/** A path in the policy. It is matched against decoded segments, so an encoded slash divides nothing. */
export class PathPattern {
  private readonly parts: Part[];

  constructor(path: string) {
    this.parts = path.split('/').map((segment) => {
      const [, text = '', name = ''] = /^([^:*]*)(.*)$/s.exec(segment) ?? [];
      return {
        text: unescape(text),
        name,
        kind: name === '' ? 'literal' : name[0] === ':' ? 'name' : 'many',
      };
    });
  }

  has(name: string): boolean {
    return this.parts.some((part) => part.name === name);
  }

  match(segments: string[]): Captures | undefined {
    const captures = new Map<string, string>();
    const fitsFrom = (partAt: number, at: number): boolean => {
      const part = this.parts[partAt];
      const segment = segments[at];
      if (!part || segment === undefined) return !part && segment === undefined;
      if (!(part.kind === 'literal' ? segment === part.text : segment.startsWith(part.text))) return false;
      if (part.kind === 'name') captures.set(part.name, segment.slice(part.text.length));
      if (part.kind !== 'many') return fitsFrom(partAt + 1, at + 1);
      return segments.some((_, last) => last >= at && fitsFrom(partAt + 1, last + 1));
    };
    return fitsFrom(0, 0) ? captures : undefined;
  }

  /** Sorts the closer of two patterns first: from the left, more fixed text, then `:name`, then `*`. */
  compare(other: PathPattern): number {
    for (const [index, mine] of this.parts.entries()) {
      const theirs = other.parts[index];
      if (!theirs) break;
      const order =
        theirs.text.length - mine.text.length || KINDS.indexOf(mine.kind) - KINDS.indexOf(theirs.kind);
      if (order !== 0) return order;
    }
    return other.parts.length - this.parts.length;
  }
}
