import { constants, setPriority } from 'node:os';
import { parentPort, workerData } from 'node:worker_threads';
import type { BacktestLine } from '../../api/backtest';
import { backtest, type BacktestPlan } from '../../backtest/backtest';
import { Runaway } from '../../backtest/replay';
import type { History } from '../../ledger/history';

/** From the thread: a line of the answer, or a read that the server is to make for it. */
export type ThreadMessage = BacktestLine & { read?: { id: number; method: keyof History; args: unknown[] } };

const PROGRESS_MS = 200;

// On Linux this lowers the priority of this thread alone. Elsewhere it would lower the whole server's.
if (process.platform === 'linux') setPriority(constants.priority.PRIORITY_LOW);

const post = (message: ThreadMessage): void => parentPort?.postMessage(message);
const reads = new Map<number, (value: never) => void>();
let lastId = 0;
parentPort?.on('message', ({ id, value }: { id: number; value: never }) => {
  reads.get(id)?.(value);
  reads.delete(id);
});

function remote(method: keyof History): (...args: unknown[]) => Promise<never> {
  return (...args) =>
    new Promise((resolve) => {
      reads.set(++lastId, resolve);
      post({ read: { id: lastId, method, args } });
    });
}

let reportedAt = -Infinity;
const history: History = { events: remote('events'), runs: remote('runs'), item: remote('item') };
void backtest(workerData as BacktestPlan, history, (progress) => {
  if (performance.now() - reportedAt < PROGRESS_MS) return;
  reportedAt = performance.now();
  post({ progress });
}).then(
  (report) => post({ report }),
  (error: unknown) => {
    if (!(error instanceof Runaway)) throw error;
    post({ error: error.message });
  },
);
