import { createPack, type PackOptions } from '../../src/sdk';
import type { Api } from '../support/api';
import { atEndOfFile } from '../support/cleanup';

/** A pack that keeps its log lines, and is stopped at the end of the test file. */
export function testPack<Schemas>(options: PackOptions<Schemas>) {
  const log: string[] = [];
  const keep = (line: string) => void log.push(line);
  const pack = createPack({
    token: '',
    stopTimeoutMs: 60_000,
    logger: { info: keep, warn: keep },
    ...options,
  });
  atEndOfFile(() => pack.stop());
  return { ...pack, log };
}

/** Each `Go` event of the pack gives it a `Work` command, with the event's payload as input. */
export function uploadWorkFlow(api: Api, packName: string) {
  return api.uploadFlow({
    name: `work-${packName}`,
    steps: [
      {
        event: { packName, name: 'Go' },
        command: { packName, name: 'Work', input: '{{ Event.Payload|native }}' },
      },
    ],
  });
}

/** A promise that the test resolves. */
export function gate() {
  let open!: () => void;
  const opened = new Promise<void>((resolve) => (open = resolve));
  return { open, opened };
}
