import {
  type LocalActivityOptions,
  proxyLocalActivities,
  startChild,
  workflowInfo,
} from '@temporalio/workflow';
import type { Activities } from '../activities';
import { FLOW_ATTRIBUTE, labelsOf, nameOf, summaryOf } from '../src/engine/display';
import type { Flow } from '../src/engine/flow';
import { previewTurn, RUN_WORKFLOW, type Launch, type TurnReply, type TurnRequest } from '../src/engine/turn';

/** A local activity costs no workflow task of its own. It is retried for as long as the database is away. */
const PERSISTENT: LocalActivityOptions = {
  startToCloseTimeout: '1 minute',
  retry: { initialInterval: '100ms', maximumInterval: '5s' },
  localRetryThreshold: '4s',
};

/** About five minutes of retries. Each attempt adds to the history, and Temporal terminates a workflow whose history is full. */
const ATTEMPTS_PER_HISTORY = 60;

export function requestOwnCancellation(): Promise<void> {
  return proxyLocalActivities<Activities>(PERSISTENT).cancelWorkflow();
}

/** Undefined if the database stayed away. The turn may have been taken or not, and must be asked for again. */
export function requestTurn(flow: Flow, request: TurnRequest): Promise<TurnReply | undefined> {
  const { label, sends } = preview(flow, request);
  const retry = { ...PERSISTENT.retry, maximumAttempts: ATTEMPTS_PER_HISTORY };
  const activities = proxyLocalActivities({ ...PERSISTENT, retry, summary: summaryOf(label) });
  // The Web UI's timeline shows a local activity's name, not its summary. A replay compares the names, so only
  // commands and chains lend theirs, and other labels can be reworded.
  const takeTurn = activities[sends ? nameOf(label) : 'advance'] as Activities['default'];
  return takeTurn(request).catch(() => undefined);
}

/** A fault of the interpreter must not stop the workflow here. The turn meets it too, and can report it. */
function preview(flow: Flow, request: TurnRequest): ReturnType<typeof previewTurn> {
  try {
    return previewTurn(flow, request, Math.max(Date.now(), request.alarm ?? 0));
  } catch {
    return { label: 'check' };
  }
}

/** Continuing as new would end a child that was not abandoned. Its end and its cancellation travel through the log. */
export async function startChildRun(launch: Launch): Promise<void> {
  const { attributes, ...labels } = labelsOf(launch);
  const searchable =
    workflowInfo().typedSearchAttributes.get({ name: FLOW_ATTRIBUTE, type: 'KEYWORD' }) !== undefined;
  try {
    await startChild(RUN_WORKFLOW, {
      ...labels,
      workflowId: launch.start.runId,
      args: [launch.start],
      parentClosePolicy: 'ABANDON',
      workflowIdReusePolicy: 'REJECT_DUPLICATE',
      typedSearchAttributes: searchable
        ? attributes.map(([name, value]) => ({ key: { name, type: 'KEYWORD' }, value }))
        : undefined,
    });
  } catch (error) {
    // The relay starts a child whose parent is slow to.
    if ((error as Error).name !== 'WorkflowExecutionAlreadyStartedError') throw error;
  }
}
