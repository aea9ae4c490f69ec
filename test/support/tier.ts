import { existsSync } from 'node:fs';
import { delimiter, join } from 'node:path';

export function findProgram(names: string[], moreFolders: string[] = []) {
  const folders = [...(process.env.PATH ?? '').split(delimiter), ...moreFolders];
  return names
    .flatMap((name) => folders.map((folder) => join(folder, name)))
    .find((path) => existsSync(path));
}

/** A suite that needs something which a user's machine may lack. With CI set, lacking it is a failure. */
export function describeNeeding(need: string, found: boolean, title: string, suite: () => void) {
  if (found) {
    describe(title, suite);
  } else if (process.env.CI) {
    test(title, () => {
      throw new Error(`${need} is not installed, and with CI set no test may be skipped.`);
    });
  } else {
    process.stderr.write(`SKIPPED, since ${need} is not installed: ${title}\n`);
    describe.skip(title, suite);
  }
}
