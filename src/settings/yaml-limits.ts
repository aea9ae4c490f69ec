import type { Settings } from './table';

/** The settings that bound a YAML text, as its reader takes them. */
export function yamlLimits({
  maxYamlDepth,
  maxAliasExpansion,
}: Pick<Settings, 'maxYamlDepth' | 'maxAliasExpansion'>): { maxDepth: number; maxAliasExpansion: number } {
  return { maxDepth: maxYamlDepth, maxAliasExpansion };
}
