export { Refusal, type IncomingEvent } from '../rules';
export type { Explanation } from './explain';
export { Router } from './router';
