export {
  type ResponseBody,
  JsonText,
  labelsResponse,
  timeResponse,
  toJson,
  toYaml,
  unlessEmpty,
  type Written,
} from './response';
export { readBody, readBytes, readText } from './body';
export { Fields } from './fields';
export { idempotencyKeyOf } from './idempotency-key';
export { checkLinkable, Links, linksOf, path } from './links';
export { parameterOf } from './media-type';
export { pageEnd, pageFields, pageQuery, withQuery } from './paging';
export { diagnosticsSchema, Problem, problemSchema } from './problem';
export { isFlagSet, queryFlag, queryTime, readQuery } from './query';
export { linksSchema, openApiSchema, Route, timeSchema } from './route';
export { sortedBy } from './sorted-by';
