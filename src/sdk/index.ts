export { GatewayError } from './gateway-error';
export { RawJson } from './json';
export type { JsonSchema } from './json-schema';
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
