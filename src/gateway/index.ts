export { type Gateway, startGateway } from './start';
export type { GatewayParts } from './parts.module';
