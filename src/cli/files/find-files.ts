import { existsSync, readdirSync, realpathSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { isPacksFile } from '../../packs/file/find-packs-file';
import { readBytes, withFile } from './files';

interface FoundFiles {
  flows: string[];
  tests: string[];
  /** Files of hooks and configured packs. */
  packs: string[];
  /** YAML files in the folders that seem to belong to some other tool. */
  skipped: string[];
}

const TEST_FILE = /\.test\.ya?ml$/i;
const FLOW_FILE = /\.(ya?ml|json)$/i;

const isTestFile = (path: string): boolean => TEST_FILE.test(path);

export function testFileOf(flowFile: string): string | undefined {
  return sibling(flowFile.replace(FLOW_FILE, ''), ['.test.yaml', '.test.yml']);
}

export function flowFileOf(testFile: string): string {
  const stem = testFile.replace(TEST_FILE, '');
  return sibling(stem, ['.yaml', '.yml', '.json']) ?? `${stem}.yaml`;
}

function sibling(stem: string, endings: string[]): string | undefined {
  const spellings = endings.flatMap((end) => [end, end.replace(/\w+$/, (last) => last.toUpperCase())]);
  return spellings.map((end) => stem + end).find(existsSync);
}

/**
 * Sorts the named files, and those in and below the named folders, by default the current one. A named file is never
 * skipped. Hidden entries and node_modules are not searched, and a file that has several paths is found once.
 *
 * @throws CliError
 */
export function findFiles(paths: string[], { deep } = { deep: true }): FoundFiles {
  const found: FoundFiles = { flows: [], tests: [], packs: [], skipped: [] };
  const seen = new Set<string>();

  function visit(path: string, named: boolean): void {
    const stats = withFile('read', path, () =>
      named ? statSync(path) : statSync(path, { throwIfNoEntry: false }),
    );
    if (!stats || !(named || (stats.isDirectory() ? deep : stats.isFile() && FLOW_FILE.test(path)))) return;
    if (stats.isFile() && !named && !isTestFile(path) && !isPacksFile(path) && !seemsAFlow(path)) {
      if (!/\.json$/i.test(path)) found.skipped.push(path);
      return;
    }
    const identity = stats.isFIFO() ? path : realpathSync(path);
    if (seen.has(identity)) return;
    seen.add(identity);
    if (!stats.isDirectory()) {
      found[isTestFile(path) ? 'tests' : isPacksFile(path) ? 'packs' : 'flows'].push(path);
      return;
    }
    for (const name of withFile('read', path, () => readdirSync(path)).sort()) {
      if (!name.startsWith('.') && name !== 'node_modules') visit(join(path, name), false);
    }
  }

  for (const path of paths.length > 0 ? paths : ['.']) {
    if (path === '-') found.flows.push(path);
    else visit(path, true);
  }
  return found;
}

/** Goes by the words and not by the parser, so that a broken flow is still taken for one, in any encoding. */
function seemsAFlow(path: string): boolean {
  const text = readBytes(path)
    .toString('latin1')
    .replace(/[\0\x80-\xff]/g, '');
  const keys = topKeys(text);
  const has = (...names: string[]): boolean => names.some((name) => keys.includes(name));
  if (has('do') || (has('name') && has('steps', 'trigger', 'results'))) return true;
  const mayNamePacks = keys.length === 0 || has('name', 'steps') || !/\.json$/i.test(path);
  return (mayNamePacks && /packName["']?\s*:/i.test(text)) || testFileOf(path) !== undefined;
}

function topKeys(text: string): string[] {
  try {
    return Object.keys(JSON.parse(text) as object).map((key) => key.toLowerCase());
  } catch {
    return Array.from(text.toLowerCase().matchAll(/^["']?(\w+)["']?[ \t]*:/gm), ([, key = '']) => key);
  }
}
