import type { Logger } from '../logging';
import type { RunClient } from '../temporal/run-client';
import type { NamespaceGuard } from './namespace-guard';
import type { RunService } from '../service/run-service';
import type { RunSharding } from './run-sharding';

/** What the relay and the reconciler work with. */
export interface DeliveryParts {
  service: RunService;
  workflows: RunClient;
  namespace: NamespaceGuard;
  sharding: RunSharding;
  logger: Logger;
}
