export { DEFAULT_TEMPLATE_LIMITS, type TemplateLimits } from './budget';
export { TemplateError } from './errors';
export {
  MOST_COLLECTIONS,
  JsonNumber,
  JsonSyntaxError,
  parseJson,
  stringifyJson,
  type JsonValue,
} from './json';
export { nearMiss } from './near-miss';
export { partText } from './runtime/output';
export type { RenderEnvironment } from './runtime/rendering';
export { compileTemplate, type Template } from './template';
export { isRfc3339, timeValue } from './values/time';
export { isTruthy, printValue, toJsonValue, type Value } from './values/value';
