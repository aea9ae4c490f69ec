import { reportFailure } from './report-failure';

/** Past this, a stop is cut short. Whatever was acknowledged is already committed. */
const LONGEST_STOP_MS = 15_000;

/** Runs a server until a signal asks it to stop, then ends the process. */
export async function runUntilStopped(server: (stopping: AbortSignal) => Promise<void>): Promise<never> {
  const stopping = new AbortController();
  // A second signal does not force the exit: under npm, one Ctrl-C arrives twice.
  for (const name of ['SIGINT', 'SIGTERM', 'SIGHUP']) process.on(name, () => stopping.abort());
  stopping.signal.addEventListener('abort', () => {
    setTimeout(() => {
      process.stderr.write(`catchflow: gave up on a clean stop after ${LONGEST_STOP_MS / 1000} s\n`);
      process.exit(1);
    }, LONGEST_STOP_MS);
  });
  // A closed terminal or pipe is no reason to stop serving.
  for (const stream of [process.stdout, process.stderr]) stream.on('error', () => undefined);

  await server(stopping.signal).catch(reportFailure);
  for (const stream of [process.stdout, process.stderr]) {
    await new Promise((flushed) => stream.write('', flushed));
  }
  // Calls that Temporal's native client is still retrying would keep the process alive.
  process.exit();
}
