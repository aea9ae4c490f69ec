import { Budget, DEFAULT_TEMPLATE_LIMITS } from '../budget';
import { Fault } from '../errors';
import { nearMiss } from '../near-miss';
import type { MapValue } from '../values/value';
import { fixedKey, textLiteral, type Expression, type Node } from './expression';

export interface TemplateWarning {
  /** A warning is for what is surely wrong, and a hint for what may be right. */
  readonly level: 'warning' | 'hint';
  readonly message: string;
  readonly fix?: string;
  readonly offset: number;
}

export interface SecretUse {
  readonly name: string;
  readonly offset: number;
}

/** A field of a top-level variable that a template names, such as `Context.total`. */
export interface PathUse {
  readonly name: string;
  readonly key: string;
  readonly offset: number;
  /** The template allows for its absence, with `default` or a test. */
  readonly isGuarded: boolean;
}

/** What only the flow around a template can settle. */
export interface Surroundings {
  /** The variables that will exist, and the template's own names. */
  readonly names: ReadonlySet<string>;
  /** What the flow sets Context entries to, where that is not text. */
  readonly contextLiterals: MapValue;
}

type Doubt = (surroundings: Surroundings) => TemplateWarning | undefined;

const MAX_NESTING = 100;
/** Comparing every unknown name with thousands of others would take quadratic time. */
const MAX_CANDIDATES = 200;

/** What the parsers learn about one template while they read it. */
export class Findings {
  /** Top-level names, each with its first use. */
  readonly reads = new Map<string, number>();
  readonly calls = new Map<string, number>();
  /** Names that the template binds itself, anywhere. */
  readonly locals = new Set<string>();
  readonly macros = new Set<string>();
  readonly secrets: SecretUse[] = [];
  readonly nativeOffsets = new Set<number>();
  /** Bounds the checks of literal arguments. */
  readonly budget = new Budget(DEFAULT_TEMPLATE_LIMITS);
  /** Every read of a name, with the field that it is for, if that is known. */
  private readonly uses = new Map<Node<'name'>, PathUse | undefined>();
  private readonly lastReads = new Map<string, number>();
  private readonly doubts: Doubt[] = [];
  private nesting = 0;

  /** `isData`: the text came to `template()` during a render, and not with a flow. */
  constructor(readonly isData: boolean) {}

  nested<T>(offset: number, parse: () => T): T {
    if (++this.nesting > MAX_NESTING) {
      throw new Fault(`the template is nested more than ${MAX_NESTING} levels deep`, offset);
    }
    const parsed = parse();
    this.nesting--;
    return parsed;
  }

  use(node: Node<'name'>): void {
    const firstUses = node.args ? this.calls : this.reads;
    if (!firstUses.has(node.name)) firstUses.set(node.name, node.offset);
    if (node.args) return;
    this.uses.set(node, undefined);
    this.lastReads.set(node.name, node.offset);
  }

  isReadAfter(name: string, offset: number): boolean {
    return (this.lastReads.get(name) ?? -1) > offset;
  }

  usePath({ root, members: [first] }: Node<'path'>): void {
    if (root.kind !== 'name' || root.args || !first) return;
    const isGet = first.key === 'get' && first.args !== undefined;
    const key = isGet ? textLiteral(first.args[0]?.value) : first.args ? undefined : fixedKey(first);
    if (key !== undefined)
      this.uses.set(root, { name: root.name, key, offset: root.offset, isGuarded: isGet });
  }

  guard(expression: Expression): void {
    const root = expression.kind === 'path' ? expression.root : undefined;
    const use = root?.kind === 'name' && this.uses.get(root);
    if (use) this.uses.set(root, { ...use, isGuarded: true });
  }

  get paths(): PathUse[] {
    return [...this.uses.values()].filter((use): use is PathUse => !!use && !this.locals.has(use.name));
  }

  /** For each top-level name, the keys that may be read of it, or undefined if any may. */
  fields(): Map<string, Set<string> | undefined> {
    const fields = new Map<string, Set<string> | undefined>();
    for (const [{ name }, use] of this.uses) {
      const keys = fields.has(name) ? fields.get(name) : new Set<string>();
      fields.set(name, use && keys?.add(use.key));
    }
    return fields;
  }

  report(level: TemplateWarning['level'], offset: number, message: string, fix?: string): void {
    this.doubt(() => ({ level, message, fix, offset }));
  }

  warn(offset: number, message: string, fix?: string): void {
    this.report('warning', offset, message, fix);
  }

  doubt(doubt: Doubt): void {
    if (!this.isData) this.doubts.push(doubt);
  }

  warnings(knownNames: Iterable<string>, contextLiterals: MapValue): TemplateWarning[] {
    const surroundings = { names: new Set([...knownNames, ...this.locals]), contextLiterals };
    return this.doubts.flatMap((doubt) => doubt(surroundings) ?? []).sort((a, b) => a.offset - b.offset);
  }
}

export function suggestion(name: string, candidates: ReadonlySet<string>): string | undefined {
  const meant = candidates.size > MAX_CANDIDATES ? undefined : nearMiss(name, candidates);
  return meant && `did you mean '${meant}'?`;
}
