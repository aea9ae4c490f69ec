import { type Catalog, readFlow, type ReadFlowResult } from '../../language';
import { readSettings, SETTINGS, type Settings, yamlLimits } from '../../settings';

const NAMES = ['maxFlowBytes', 'maxYamlDepth', 'maxAliasExpansion'] as const;

/** The settings by which a server judges a flow's text. */
export type FlowLimits = Pick<Settings, (typeof NAMES)[number]>;

/** Reads no other variable, so that a bad one that only a server needs stops no command. */
export function localLimits(): FlowLimits {
  const variables = NAMES.map((name) => SETTINGS[name].env);
  return readSettings(Object.fromEntries(variables.map((variable) => [variable, process.env[variable]])));
}

/** Reads a flow with the depth and the aliases that this environment allows. */
export function readLocalFlow(input: string | Uint8Array, catalog?: Catalog): ReadFlowResult {
  return readFlow(input, { catalog, limits: yamlLimits(localLimits()) });
}
