export { Refusal, type IncomingEvent } from '../rules';
export { RunService } from './run-service';
