import { join } from 'node:path';
import { type NativeConnection, Worker } from '@temporalio/worker';
import type { Settings } from '../settings';

/** The build puts it at the top of dist/. */
const WORKFLOW_BUNDLE = join(__dirname, '../../workflow-bundle.js');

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
    // After a crash, each run that the dead worker had cached waits this long. The default is 10 s.
    stickyQueueScheduleToStartTimeout: '2s',
  });
}
