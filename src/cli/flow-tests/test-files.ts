import { dirname, isAbsolute, join, resolve } from 'node:path';
import { type FlowLoader, readTests, type ReadTestsResult } from '../../flow-tests/read-tests';
import { CliError } from '../cli-error';
import { readBytes } from '../files/files';
import { flowFileOf } from '../files/find-files';
import type { FlowFile } from '../files/flow-files';
import { readLocalFlow } from '../files/flow-limits';

export interface TestFile extends ReadTestsResult {
  path: string;
}

/** Reads test files, and each flow file that they name only once. */
export class TestFiles {
  private readonly flowFiles = new Map<string, FlowFile>();

  /** The flow files that tests have named so far, and that have errors. */
  get brokenFlows(): FlowFile[] {
    return [...this.flowFiles.values()].filter(({ flow }) => !flow);
  }

  read(path: string, bytes: Uint8Array = readBytes(path)): TestFile {
    const load: FlowLoader = (named) => {
      if (named === undefined) return this.load(flowFileOf(path));
      const portable = named.replaceAll('\\', '/');
      return this.load(isAbsolute(portable) ? portable : join(dirname(path), portable));
    };
    return { ...readTests(bytes, load), path };
  }

  private load(path: string): ReturnType<FlowLoader> {
    try {
      const file = this.flowFiles.get(resolve(path)) ?? {
        ...readLocalFlow(readBytes(resolvable(path))),
        path,
      };
      this.flowFiles.set(resolve(path), file);
      const { flow, document = null } = file;
      return flow ? { flow, document, path: file.path } : `The flow in ${path} has errors.`;
    } catch (error) {
      if (error instanceof CliError) return error.message;
      throw error;
    }
  }
}

/** In a test file, "-" is a file's name like any other. */
function resolvable(path: string): string {
  return path === '-' ? './-' : path;
}
