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
export { durationMs, instantMs } from './time/read-time';
export { checkSchedule, lastTime, nextTimes } from './time/schedule';
export { DurationValue } from './values/duration';
export { decodeValue, encodeValue } from './values/encoding';
export { isRfc3339, timeValue } from './values/time';
export { describeValue, isTruthy, printValue, toJsonValue, type Edition, type Value } from './values/value';
