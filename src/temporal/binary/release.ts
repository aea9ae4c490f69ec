import { writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { PLATFORM, type Report, type Source } from './install';
import type { PinnedBinary } from './pins';
import { runProgram } from './run-program';

/** A firewall may drop packets without a word, and the next source should not wait long for that. */
const FIRST_ANSWER_MS = 8000;
const STALL_MS = 30_000;

/** Temporal's own release of its CLI, at `baseUrl`. */
export function releaseSource({ name, version, archiveDigests }: PinnedBinary, baseUrl: string): Source {
  const file = `temporal_cli_${version}_${PLATFORM.replace('-', '_').replace('x64', 'amd64')}.tar.gz`;
  return {
    name: new URL(baseUrl).host,
    digest: archiveDigests[PLATFORM],

    async download(folder, report, signal) {
      const archive = join(folder, file);
      await writeFile(archive, receive(`${baseUrl}/v${version}/${file}`, report, signal));
      return archive;
    },

    async unpack(archive, folder) {
      await runProgram('tar', ['-xzf', archive, '-C', folder, name]);
      return join(folder, name);
    },
  };
}

async function* receive(url: string, report: Report, signal?: AbortSignal): AsyncGenerator<Uint8Array> {
  const silence = new AbortController();
  const giveUp = (): void => silence.abort(new Error('it does not answer'));
  let timer = setTimeout(giveUp, FIRST_ANSWER_MS);
  try {
    const response = await fetch(url, {
      signal: AbortSignal.any([silence.signal, ...(signal ? [signal] : [])]),
    });
    if (!response.ok || !response.body) throw new Error(`it answered with status ${response.status}`);
    const total = Number(response.headers.get('content-length') ?? Infinity);
    let received = 0;
    let tenthsShown = 0;
    for await (const chunk of response.body as AsyncIterable<Uint8Array>) {
      clearTimeout(timer);
      timer = setTimeout(giveUp, STALL_MS);
      received += chunk.length;
      const tenths = Math.floor((received / total) * 10);
      if (tenths > tenthsShown) report(`  ${tenths * 10}% of ${Math.ceil(total / 1024 ** 2)} MB`);
      tenthsShown = tenths;
      yield chunk;
    }
  } finally {
    clearTimeout(timer);
  }
}
