import type { BacktestLine, BacktestProgress, BacktestReport, BacktestRequest } from '../../../api/backtest';
import { request } from '../../api/client';

/** Aborting the signal hangs up, which stops the backtest on the server. */
export async function play(
  order: BacktestRequest,
  signal: AbortSignal,
  onProgress: (progress: BacktestProgress) => void,
): Promise<BacktestReport> {
  const { body } = await request('POST', '/v1/backtests?progress=true', {
    body: JSON.stringify(order),
    signal,
  });
  const reader = body?.pipeThrough(new TextDecoderStream()).getReader();
  let rest = '';
  for (;;) {
    const chunk = await reader?.read().catch(() => undefined);
    if (!chunk || chunk.done) throw new Error('The connection ended before the backtest did. Try again.');
    const lines = (rest + chunk.value).split('\n');
    rest = lines.pop() ?? '';
    for (const line of lines) {
      const { progress, report, error } = JSON.parse(line) as BacktestLine;
      if (error !== undefined) throw new Error(error);
      if (report) return report;
      if (progress) onProgress(progress);
    }
  }
}
