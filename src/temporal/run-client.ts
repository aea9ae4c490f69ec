import { WorkflowExecutionAlreadyStartedError, WorkflowNotFoundError, type Client } from '@temporalio/client';
import { NativeConnection } from '@temporalio/worker';
import type { flowRun } from '../../workflows';
import { labelsOf, nameOf } from '../engine/display';
import type { Delivery } from '../engine/input';
import type { Outcome } from '../engine/run';
import { RUN_WORKFLOW, type Launch } from '../engine/turn';

export interface RunClientOptions {
  client: Client;
  taskQueue: string;
  /** Whether the namespace has ours. It may come to have them later. */
  searchAttributes: boolean | (() => boolean);
}

/** Well under Temporal's limit on a payload, even if every character takes three bytes. */
const LONGEST_SIGNAL = 500_000;

/** The workflows of runs, from outside. */
export class RunClient {
  constructor(private readonly options: RunClientOptions) {}

  /** Does nothing if the run has been started before. */
  async start(launch: Launch): Promise<void> {
    const { client, taskQueue, searchAttributes } = this.options;
    const hasAttributes = typeof searchAttributes === 'function' ? searchAttributes() : searchAttributes;
    const { attributes, ...labels } = labelsOf(launch);
    try {
      await client.workflow.start<typeof flowRun>(RUN_WORKFLOW, {
        ...labels,
        taskQueue,
        workflowId: launch.start.runId,
        args: [launch.start],
        workflowIdReusePolicy: 'REJECT_DUPLICATE',
        requestEagerStart: client.connection instanceof NativeConnection,
        typedSearchAttributes: hasAttributes
          ? attributes.map(([name, value]) => ({ key: { name, type: 'KEYWORD' }, value }))
          : undefined,
      });
    } catch (error) {
      if (!(error instanceof WorkflowExecutionAlreadyStartedError)) throw error;
    }
  }

  /** False if the workflow is closed, or unknown. */
  async signal(runId: string, deliveries: Delivery[]): Promise<boolean> {
    // The run's turn takes in all of its inputs, so one is enough to prompt it.
    const withinLimit =
      JSON.stringify(deliveries).length <= LONGEST_SIGNAL ? deliveries : deliveries.slice(0, 1);
    try {
      await this.options.client.workflow.getHandle(runId).signal(signalName(withinLimit), withinLimit);
      return true;
    } catch (error) {
      if (error instanceof WorkflowNotFoundError) return false;
      throw error;
    }
  }

  /** The ids of the runs whose workflows were terminated after this time. */
  async *terminatedSince(time: number): AsyncGenerator<string> {
    const since = new Date(time).toISOString();
    const query = `WorkflowType = '${RUN_WORKFLOW}' AND ExecutionStatus = 'Terminated' AND CloseTime > '${since}'`;
    for await (const { workflowId } of this.options.client.workflow.list({ query })) yield workflowId;
  }

  async namespaceId(): Promise<string> {
    const { workflowService, options } = this.options.client;
    const { namespaceInfo } = await workflowService.describeNamespace({ namespace: options.namespace });
    return namespaceInfo?.id ?? '';
  }

  /** How a run that is still live must end, given its workflow. Undefined while that runs. */
  async fateOf(runId: string): Promise<Outcome | 'missing' | undefined> {
    try {
      const { name } = (await this.options.client.workflow.getHandle(runId).describe()).status;
      if (name === 'TERMINATED') return { status: 'cancelled', error: 'Terminated in Temporal.' };
      if (name === 'CANCELLED') return { status: 'cancelled', error: 'Cancelled in Temporal.' };
      if (name !== 'COMPLETED' && name !== 'FAILED' && name !== 'TIMED_OUT') return undefined;
      return { status: 'failed', error: `Its workflow ended in Temporal, as ${name}, before the run did.` };
    } catch (error) {
      if (!(error instanceof WorkflowNotFoundError)) throw error;
      return 'missing';
    }
  }
}

/** The Web UI shows it, and the workflow takes any. */
function signalName([first]: Delivery[]): string {
  if (!first) return 'cancel';
  if (!('packName' in first)) return first.type;
  return nameOf(`${first.type} ${first.packName}${first.name && '.'}${first.name}`);
}
