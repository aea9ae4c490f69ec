import { Connection } from '@temporalio/client';
import { atEndOfFile } from '../support/cleanup';
import { eventually } from '../support/eventually';
import type { TestServer } from '../support/server';

interface AuditedAction {
  id: string;
  state: { value: string };
}

const connections = new Map<string, Connection>();

function temporalAt(address: string) {
  if (!connections.has(address)) {
    const connection = Connection.lazy({ address });
    connections.set(address, connection);
    atEndOfFile(() => connection.close());
  }
  return connections.get(address)!.workflowService;
}

/**
 * Waits until every run has acted on all that it was sent, so that a take which finds nothing proves something.
 * A step flow's run has, once it waits for exactly its unanswered actions and its workflow is idle: commands
 * that are sent together are queued one by one.
 */
export function settled({ api, temporalAddress }: TestServer, filter: { flow?: string } = {}) {
  return eventually(async () => {
    for (const { id } of await api.listRuns({ ...filter, status: 'running' })) {
      const { status, waitingFor } = await api.getRun(id);
      if (status !== 'running') continue;
      const awaited = (waitingFor as { actionId: string }[]).map(({ actionId }) => actionId);
      expect(awaited).not.toEqual([]);

      const { actions } = await api.get(`/v1/audit/flows/${encodeURIComponent(id)}`);
      const unanswered = Object.values<AuditedAction>(actions).filter(({ state }) =>
        ['NEW', 'PENDING'].includes(state.value),
      );
      expect(awaited.sort()).toEqual(unanswered.map((action) => action.id).sort());

      const workflow = { namespace: 'default', execution: { workflowId: id } };
      const { pendingWorkflowTask } = await temporalAt(temporalAddress).describeWorkflowExecution(workflow);
      expect(pendingWorkflowTask).toBeNull();
    }
  });
}
