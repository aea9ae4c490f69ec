import { LRUCache } from 'lru-cache';
import type { Edition, JsonTemplate, TemplateText } from '../../engine/flow';
import { compileTemplate, type JsonValue, type Template } from '../../template';
import { parseStored } from './values';

// A compiled flow holds its templates as text. These are parsed once, and shared by all runs.

function cacheOf<Parsed extends object>(
  maxSize: number,
  parse: (source: string) => Parsed,
): (source: string) => Parsed {
  const cache = new LRUCache<string, Parsed>({
    maxSize,
    sizeCalculation: (_parsed, source) => source.length + 200,
  });
  return (source) => {
    let parsed = cache.get(source);
    if (!parsed) cache.set(source, (parsed = parse(source)));
    return parsed;
  };
}

const firstEdition = cacheOf(32_000_000, (source) => compileTemplate(source));
const secondEdition = cacheOf(32_000_000, (source) => compileTemplate(source, 2));
const trees = cacheOf(16_000_000, (source) => ({ tree: parseStored(source) }));

export function templateOf(source: TemplateText, edition: Edition): Template {
  return edition ? secondEdition(source) : firstEdition(source);
}

export function treeOf(source: JsonTemplate): JsonValue {
  return trees(source).tree;
}
