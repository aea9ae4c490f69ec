import { Router } from '../routing';
import { StartupError } from '../settings';
import { openStore, type Store, StoreOpenError } from '../store';
import { JobRunner } from './jobs';
import type { Lifetime } from './lifetime';
import { retentionJob } from './retention-job';

/** What every role stands on. */
export interface Core {
  store: Store;
  router: Router;
  jobs: JobRunner;
}

export async function openCore({ settings, logger, onStop }: Lifetime): Promise<Core> {
  const { dataDir, databaseUrl } = settings;
  const store = await openStore({ dataDir, databaseUrl }).catch((error: unknown) => {
    throw error instanceof StoreOpenError ? new StartupError(error.message) : error;
  });
  onStop(() => store.close());
  const router = new Router({ store, settings, logger });
  onStop(() => router.close());
  const jobs = new JobRunner({ leases: store.leases, logger, onFailure: () => router.metrics.jobFailed() });
  onStop(() => jobs.stop());
  jobs.add(retentionJob(router, settings));
  return { store, router, jobs };
}
