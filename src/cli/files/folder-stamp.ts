import { readdir, stat } from 'node:fs/promises';
import { join } from 'node:path';

/**
 * A text that changes whenever a YAML or JSON file in or below the folder does. Comparing these works where
 * change notices do not come: on network and container mounts, and behind a swapped symbolic link.
 */
export async function stampOf(folder: string, visited = new Set<string>()): Promise<string> {
  const stamps: string[] = [];
  for (const entry of await readdir(folder, { withFileTypes: true }).catch(() => [])) {
    const { name } = entry;
    if (name.startsWith('.') || name === 'node_modules' || (entry.isFile() && !/\.(ya?ml|json)$/i.test(name)))
      continue;
    const path = join(folder, name);
    const stats = await stat(path).catch(() => undefined);
    const identity = `${stats?.dev}:${stats?.ino}`;
    if (!stats?.isDirectory()) stamps.push(`${path} ${identity} ${stats?.size} ${stats?.ctimeMs}\n`);
    else if (!visited.has(identity)) stamps.push(await stampOf(path, visited.add(identity)));
  }
  return stamps.join('');
}
