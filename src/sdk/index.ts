export { GatewayError } from './gateway-error';
export { RawJson } from './json';
export { createPack } from './pack';
export type {
  CommandContext,
  CommandResult,
  Fetch,
  Pack,
  PackOptions,
  SendOptions,
  SentEvent,
} from './types';
