import type { Logger } from '../logging';
import type { RunClient } from '../temporal/run-client';
import type { Home } from './home';
import type { Router } from './router';
import type { Share } from './share';

/** What the relay and the reconciler work with. */
export interface DeliveryParts {
  router: Router;
  workflows: RunClient;
  home: Home;
  share: Share;
  logger: Logger;
}
