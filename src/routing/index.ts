export { Refusal, type IncomingEvent } from '../rules';
export { Router } from './router';
