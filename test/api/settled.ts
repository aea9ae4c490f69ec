import type { Api } from '../support/api';
import { eventually } from '../support/eventually';

interface AuditedAction {
  id: string;
  state: { value: string };
}

/**
 * Waits until every run has acted on all that it was sent, so that a take which finds nothing proves something.
 * A step flow's run has, once it waits for exactly its unanswered actions.
 */
export function settled(api: Api, filter: { flow?: string } = {}) {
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
    }
  });
}
