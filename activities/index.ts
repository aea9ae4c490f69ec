import { activityInfo, getClient } from '@temporalio/activity';
import type { TurnReply, TurnRequest } from '../src/engine/turn';
import type { RunService } from '../src/service';

export interface Activities {
  /** Takes a turn. Temporal calls this for any other name, which lets a turn be named after the command that it sends. */
  default(request: TurnRequest): Promise<TurnReply>;
  /** Asks Temporal to cancel the calling workflow, which no workflow may ask for itself. */
  cancelWorkflow(): Promise<void>;
}

export function createActivities(service: Pick<RunService, 'takeTurn'>): Activities {
  return {
    default: (request) => service.takeTurn(request),
    async cancelWorkflow() {
      const caller = activityInfo().workflowExecution;
      if (caller) await getClient().workflow.getHandle(caller.workflowId, caller.runId).cancel();
    },
  };
}
