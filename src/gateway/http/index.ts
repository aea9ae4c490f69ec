export { type Answer, JsonText, labelsAnswer, timeAnswer, unlessEmpty } from './answer';
export { readBody, readBytes, readText } from './body';
export { Fields } from './fields';
export { idempotencyKeyOf } from './idempotency-key';
export { checkLinkable, type Link, Links, linksOf, path } from './links';
export { Problem } from './problem';
export { queryInteger, readQuery } from './query';
export { linksSchema, Route } from './route';
export { sortedBy } from './sorted-by';
