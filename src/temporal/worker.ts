import { join } from 'node:path';
import { type NativeConnection, Worker } from '@temporalio/worker';
import type { Settings } from '../settings';
import { TaskSlots } from './task-slots';

/** The build puts it at the top of dist/. */
const WORKFLOW_BUNDLE = join(__dirname, '../../workflow-bundle.js');
/** The SDK's own default. */
const ACTIVITY_SLOTS = { type: 'fixed-size', numSlots: 100 } as const;

export function createWorker(
  connection: NativeConnection,
  settings: Settings,
  activities: object,
): Promise<Worker> {
  return Worker.create({
    connection,
    namespace: settings.temporalNamespace,
    taskQueue: settings.temporalTaskQueue,
    workflowBundle: { codePath: WORKFLOW_BUNDLE },
    activities,
    maxCachedWorkflows: settings.temporalCachedRuns,
    tuner: {
      workflowTaskSlotSupplier: new TaskSlots(),
      activityTaskSlotSupplier: ACTIVITY_SLOTS,
      localActivityTaskSlotSupplier: ACTIVITY_SLOTS,
      nexusTaskSlotSupplier: ACTIVITY_SLOTS,
    },
    // After a crash, each run that the dead worker had cached waits this long. The default is 10 s.
    stickyQueueScheduleToStartTimeout: '2s',
  });
}
