import { RunService } from '../service';
import { AlarmClock } from '../service/control/alarm-clock';
import { StartupError } from '../settings';
import { openStore, type Store, StoreOpenError } from '../store';
import { controlJob } from './control-job';
import { JobRunner } from './jobs';
import type { Lifetime } from './lifetime';
import { retentionJob } from './retention-job';

/** What every role stands on. */
export interface Core {
  store: Store;
  service: RunService;
  jobs: JobRunner;
}

export async function openCore({ settings, logger, onStop }: Lifetime): Promise<Core> {
  const { dataDir, databaseUrl } = settings;
  const store = await openStore({ dataDir, databaseUrl }).catch((error: unknown) => {
    throw error instanceof StoreOpenError ? new StartupError(error.message) : error;
  });
  onStop(() => store.close());
  const service = new RunService({ store, settings, logger });
  onStop(() => service.close());
  const jobs = new JobRunner({ leases: store.leases, logger, onFailure: () => service.metrics.jobFailed() });
  onStop(() => jobs.stop());
  jobs.add(retentionJob(service, settings));
  jobs.add(controlJob(service, settings));
  const alarms = new AlarmClock(service, logger);
  onStop(() => alarms.stop());
  return { store, service, jobs };
}
