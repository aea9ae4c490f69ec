import { randomUUID } from 'node:crypto';
import { activityInfo } from '@temporalio/activity';
import { Client } from '@temporalio/client';
import { bundleWorkflowCode, DefaultLogger, NativeConnection, Runtime, Worker } from '@temporalio/worker';
import { inParallel, perSecond, samples } from '../support/figures';

// The baselines' worker and client share one process and one connection, as ours do.

const taskQueue = 'baseline';
const awaited = new Map<string, () => void>();
let client: Client;

async function connect(address: string) {
  const logger = new DefaultLogger('ERROR');
  Runtime.install({
    logger,
    telemetryOptions: { logging: { filter: { core: 'ERROR' } } },
  });
  const connection = await NativeConnection.connect({ address });
  client = new Client({ connection });
  const dispatch = async () => awaited.get(activityInfo().workflowExecution!.workflowId)?.();
  const workflowsPath = require.resolve('./workflows');
  const workflowBundle = await bundleWorkflowCode({ workflowsPath, preloadModules: [workflowsPath], logger });
  void (await Worker.create({ connection, taskQueue, workflowBundle, activities: { dispatch } })).run();
}

async function dispatchAfter(workflowId: string, cause: () => Promise<unknown>) {
  const began = performance.now();
  const dispatched = new Promise<number>((resolve) =>
    awaited.set(workflowId, () => resolve(performance.now() - began)),
  );
  await cause();
  return dispatched.finally(() => awaited.delete(workflowId));
}

/** One run, up to its last result. Like ours, it is not asked for its outcome, which would cost a call. */
async function run(type: 'lean' | 'usual') {
  const workflowId = randomUUID();
  const handle = client.workflow.getHandle(workflowId);
  await dispatchAfter(workflowId, () =>
    client.workflow.start(type, { taskQueue, workflowId, requestEagerStart: type === 'lean' }),
  );
  const hop = await dispatchAfter(workflowId, () => handle.signal('result', { id: workflowId }));
  await handle.signal('result', { id: workflowId });
  return { hop, handle };
}

export const methods = {
  connect,

  rate: (type: 'lean' | 'usual', runs: number, inFlight: number) =>
    perSecond(runs, () =>
      inParallel(runs, inFlight, async (index) => {
        const { handle } = await run(type);
        if (index >= runs - inFlight) await handle.result();
      }),
    ),

  hops: (count: number) =>
    samples(count, async () => {
      const { hop, handle } = await run('lean');
      await handle.result();
      return hop;
    }),

  async signals(total: number, senders: number) {
    const handle = await client.workflow.start('count', {
      taskQueue,
      workflowId: randomUUID(),
      args: [total],
    });
    return perSecond(total, async () => {
      await inParallel(total, senders, (index) => handle.signal('result', { index }));
      await handle.result();
    });
  },
};

process.on('message', ([name, ...args]: [keyof typeof methods, ...unknown[]]) => {
  void (methods[name] as (...args: unknown[]) => Promise<unknown>)(...args).then((value) =>
    process.send!({ value }),
  );
});
