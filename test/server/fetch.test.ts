import { execFileSync } from 'node:child_process';
import { createHash } from 'node:crypto';
import { readdirSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { cachedBinary, installBinary, PLATFORM } from '../../src/temporal/binary/install';
import { releaseSource } from '../../src/temporal/binary/release';
import { tempDir } from '../support/cleanup';
import { serveOnLoopback } from '../support/loopback';

const folder = tempDir();
writeFileSync(join(folder, 'temporal'), '#!/bin/sh\necho it runs\n');
const archive = execFileSync('tar', ['-czf', '-', '-C', folder, 'temporal']);
const binary = {
  name: 'temporal',
  version: '0.0.1',
  wheel: 'unused',
  wheelDigests: {},
  archiveDigests: { [PLATFORM]: createHash('sha256').update(archive).digest('hex') },
};

async function mirrorOf(content: Buffer) {
  const { url } = await serveOnLoopback((_, response) => response.end(content));
  return releaseSource(binary, url);
}

beforeEach(() => {
  process.env.XDG_CACHE_HOME = tempDir();
});

test('an archive with another digest is not installed', async () => {
  const mirror = await mirrorOf(Buffer.concat([archive, Buffer.from([0])]));
  await expect(installBinary(binary, [mirror], () => undefined)).rejects.toThrow('not the pinned');
  expect(cachedBinary(binary)).toBeUndefined();
});

test('the next source is tried, with progress, and only the executable stays', async () => {
  const lines: string[] = [];
  const mirrors = [await mirrorOf(archive.subarray(0, 20)), await mirrorOf(archive)];
  const path = await installBinary(binary, mirrors, (line) => lines.push(line));
  expect(cachedBinary(binary)).toBe(path);
  expect(execFileSync(path, { encoding: 'utf8' })).toBe('it runs\n');
  expect(readdirSync(dirname(path))).toEqual(['temporal']);
  expect(lines.slice(-2)).toEqual(['  100% of 1 MB', `Saved as ${path}`]);
});
