export type { Catalog } from './catalog/catalog-checks';
export { decodeText } from './decode-text';
export { SourceError, type Diagnostic } from './diagnostics';
export { checkInput } from './inputs/check-input';
export { inputsJsonSchema } from './inputs/inputs-schema';
export { flowJsonSchema } from './json-schema';
export { readFlow, type ReadFlowOptions, type ReadFlowResult } from './read-flow';
export { readYamlValue } from './yaml/document';
export { writeYaml } from './yaml/write-yaml';
