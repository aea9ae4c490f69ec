import { join } from 'node:path';
import { type NativeConnection, Worker } from '@temporalio/worker';
import type { Settings } from '../settings';
import { TaskSlots } from './task-slots';

/** The build puts it at the top of dist/. */
const WORKFLOW_BUNDLE = join(__dirname, '../../workflow-bundle.js');
/** The SDK's own default. */
const ACTIVITY_SLOTS = { type: 'fixed-size', numSlots: 100 } as const;

/**
 * The SDK stops workflow code that has run for 5 s, which a paused machine also seems to have. Node.js can then crash
 * (https://github.com/nodejs/node/issues/38503). Our workflow only repeats moves that a turn has already made, so it
 * needs no such limit. The SDK reads this option, but leaves it out of its types.
 */
const NO_EXECUTION_TIMEOUT = { isolateExecutionTimeout: '24 days' };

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
    ...NO_EXECUTION_TIMEOUT,
  });
}
