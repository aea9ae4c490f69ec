import { isAlias, isMap, isScalar, type Alias, type ParsedNode, type Scalar, type YAMLMap } from 'yaml';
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
  return new Resolver(report, limits).resolve(composeYaml(report, limits), 0, 0);
}

interface Anchor {
  node: Node;
  /** The size and the depth of the node, were its own aliases written out. */
  weight: number;
  height: number;
}

class Resolver {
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

  private scalar({ range: [offset, end], source: text, type, tag }: Scalar.Parsed): ScalarNode {
    this.weight += text.length;
    const style = STYLES[type ?? 'PLAIN'];
    const node: ScalarNode = { kind: 'scalar', offset, end, text, style };
    const tagName = tag?.replace(STANDARD_TAG, '!!');
    if (tagName === undefined) return style === 'plain' ? node : { ...node, type: 'string' };
    if (/^!(!str|!timestamp)?$/.test(tagName)) return { ...node, type: 'string' };
    if (/^!!(int|float|bool|null)$/.test(tagName)) return { ...node, type: 'literal' };
    if (tagName !== '!!merge') {
      this.report.add('error', {
        offset,
        message: `YAML takes ${quote(tagName)} for a tag, and drops it from the value.`,
        fix: 'Put a value that begins with "!" in quotes.',
      });
    }
    return node;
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
