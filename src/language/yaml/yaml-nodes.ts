import { isUtf8 } from 'node:buffer';
import { CST, isAlias, isMap, isScalar, type Alias, type ParsedNode, type Scalar, type YAMLMap } from 'yaml';
import { quote, suggest, type Report } from '../diagnostics';
import { composeYaml } from './compose';
import { addEntry, tooDeep, type Limits, type MapNode, type Node, type ScalarNode } from './nodes';

const STYLES: Record<Scalar.Type, ScalarNode['style']> = {
  PLAIN: 'plain',
  QUOTE_SINGLE: 'single',
  QUOTE_DOUBLE: 'double',
  BLOCK_FOLDED: 'block',
  BLOCK_LITERAL: 'block',
};

const STANDARD_TAG = 'tag:yaml.org,2002:';
const VALUE_WEIGHT = 10;

/** The nodes of a YAML text, with aliases and merges resolved. */
export function yamlNodes(report: Report, limits: Limits): Node {
  const resolver = new Resolver(report, limits);
  const root = resolver.resolve(composeYaml(report, limits), 0, 0);
  for (const [name, offset] of resolver.idleAnchors) {
    report.add('warning', {
      offset,
      message: `YAML takes ${quote(`&${name}`)} for an anchor, and drops it from the value.`,
      fix: 'Put a value that begins with "&" in quotes. No alias uses this anchor.',
    });
  }
  return root;
}

/** Amends the library's reading of a scalar where Flyte's parser reads it otherwise. */
function scalarText(read: string, typed: string, style: ScalarNode['style']): string {
  // A block that ends with the file has a last line break only if the file has one.
  if (style === 'block' && !typed.endsWith('\n') && /\S/.test(typed.slice(typed.lastIndexOf('\n') + 1))) {
    return read.replace(/\n$/, '');
  }
  if (style !== 'double' || !typed.includes("\\'")) return read;
  const source = typed.replace(/\\./gs, (escape) => (escape === "\\'" ? "'" : escape));
  return CST.resolveAsScalar({ type: 'double-quoted-scalar', offset: 0, indent: 0, source }).value;
}

interface Anchor {
  node: Node;
  /** The size and the depth of the node, were its own aliases written out. */
  weight: number;
  height: number;
}

class Resolver {
  /** Anchors on unquoted text that no alias uses, which may be that text's first word. */
  readonly idleAnchors = new Map<string, number>();
  private readonly anchors = new Map<string, Anchor | 'open'>();
  private weight = 0;
  private deepest = 0;
  private expansion = 0;

  constructor(
    private readonly report: Report,
    private readonly limits: Limits,
  ) {}

  /** `depth` counts the lists and maps around the node; `near` stands for the place of an absent one. */
  resolve(parsed: ParsedNode | null, depth: number, near: number): Node {
    if (parsed === null) return { kind: 'scalar', offset: near, end: near, text: '', style: 'plain' };
    if (isAlias(parsed)) return this.alias(parsed, depth);
    if (!parsed.anchor) return this.written(parsed, depth);
    const { weight, deepest } = this;
    this.anchors.set(parsed.anchor, 'open');
    this.deepest = depth;
    const node = this.written(parsed, depth);
    this.anchors.set(parsed.anchor, { node, weight: this.weight - weight, height: this.deepest - depth });
    this.deepest = Math.max(deepest, this.deepest);
    if (node.kind === 'scalar' && node.style === 'plain') this.idleAnchors.set(parsed.anchor, node.offset);
    return node;
  }

  private written(parsed: Exclude<ParsedNode, Alias.Parsed>, depth: number): Node {
    const [offset] = parsed.range;
    this.weight += VALUE_WEIGHT;
    if (isScalar(parsed)) return this.scalar(parsed);
    this.reach(depth + 1, offset);
    if (isMap(parsed)) return this.map(parsed, depth + 1);
    return { kind: 'list', offset, items: parsed.items.map((item) => this.resolve(item, depth + 1, offset)) };
  }

  private scalar(parsed: Scalar.Parsed): ScalarNode {
    const [offset, end] = parsed.range;
    const style = STYLES[parsed.type ?? 'PLAIN'];
    const text = scalarText(parsed.source, this.report.text.slice(offset, end), style);
    this.weight += text.length;
    const node: ScalarNode = { kind: 'scalar', offset, end, text, style };
    const tag = parsed.tag?.replace(STANDARD_TAG, '!!');
    if (tag === '!!merge' || (tag === undefined && style === 'plain')) return node;
    if (tag === undefined || /^!(!str|!timestamp)?$/.test(tag)) return { ...node, type: 'string' };
    if (/^!!(int|float|bool|null)$/.test(tag)) return { ...node, type: 'literal' };
    if (tag !== '!!binary') return { ...node, type: 'string', strayTag: tag };
    const bytes = Buffer.from(text, 'base64');
    if (!isUtf8(bytes)) {
      const fix = 'Remove "!!binary" to keep the value as Base64.';
      this.report.add('error', {
        offset,
        message: 'These bytes are not UTF-8 text, so JSON cannot hold them.',
        fix,
      });
    }
    return { ...node, type: 'string', text: bytes.toString() };
  }

  private map(parsed: YAMLMap.Parsed, depth: number): MapNode {
    const map: MapNode = { kind: 'map', offset: parsed.range[0], entries: new Map(), repeated: [] };
    for (const pair of parsed.items) {
      const key = this.resolve(pair.key, depth, map.offset);
      if (key.kind !== 'scalar') {
        this.report.fail({
          offset: key.offset,
          message: 'A list or map cannot be a key.',
          fix: 'If this is text or a template, put it in quotes.',
        });
      }
      const value = this.resolve(pair.value, depth, key.end);
      if (key.text === '<<' && key.type === undefined) this.merge(map, key, value);
      else addEntry(map, key, value);
    }
    return map;
  }

  /** A written key beats a merged one wherever it stands; of merged ones, the first listed wins. */
  private merge(map: MapNode, key: ScalarNode, value: Node): void {
    for (const source of value.kind === 'list' ? value.items : [value]) {
      if (source.kind !== 'map') {
        this.report.fail({
          offset: key.offset,
          message: '"<<" merges a map, or a list of maps.',
          fix: 'Give it the alias of a map, as in "<<: *defaults".',
        });
      }
      for (const [name, entry] of source.entries) {
        if (!map.entries.has(name)) map.entries.set(name, { ...entry, merged: true });
      }
    }
  }

  private alias({ source: name, range: [offset] }: Alias.Parsed, depth: number): Node {
    const anchor = this.anchors.get(name);
    if (anchor === undefined) {
      this.report.fail({
        offset,
        message: `The alias ${quote(`*${name}`)} has no anchor before it.`,
        fix:
          suggest(name, this.anchors.keys(), 'The anchors are') ??
          'Put a value that begins with "*" in quotes.',
      });
    }
    if (anchor === 'open') {
      const message = `The alias ${quote(`*${name}`)} stands inside its own anchor.`;
      this.report.fail({ offset, message, fix: 'Write the value out.' });
    }
    this.idleAnchors.delete(name);
    this.reach(depth + anchor.height, offset);
    this.weight += anchor.weight;
    this.expansion += anchor.weight;
    if (this.expansion > this.limits.maxAliasExpansion) {
      this.report.fail({
        offset,
        message: `Aliases add more than ${this.limits.maxAliasExpansion.toLocaleString('en')} characters.`,
        fix: 'Use fewer aliases, or smaller anchors.',
      });
    }
    return anchor.node;
  }

  private reach(depth: number, offset: number): void {
    if (depth > this.limits.maxDepth) this.report.fail(tooDeep(offset, this.limits));
    this.deepest = Math.max(this.deepest, depth);
  }
}
