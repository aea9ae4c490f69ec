import { mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { dirname } from 'node:path';
import { CliError } from '../cli-error';

const CAUSES: Record<string, string> = {
  ENOENT: 'there is no such file or folder. Check the name, and which folder you are in',
  ENOTDIR: 'part of that path is a file. Check the name',
  EISDIR: 'it is a folder. Name a file',
  EACCES: 'permission is denied. Check its owner and mode',
  EEXIST: 'something of that name is in the way. Choose another name',
};

/** Runs a file operation, and turns its failure into one line for the user. */
export function withFile<Result>(verb: 'read' | 'write', path: string, operation: () => Result): Result {
  try {
    return operation();
  } catch (error) {
    const { code, message } = error as NodeJS.ErrnoException;
    if (code === undefined) throw error;
    throw new CliError(`Cannot ${verb} ${path}: ${CAUSES[code] ?? message}.`, { cause: error });
  }
}

/** `-` is standard input. */
export function readBytes(path: string): Buffer {
  return withFile('read', path, () => readFileSync(path === '-' ? 0 : path));
}

/** Makes the folder too. */
export function writeText(path: string, text: string, { overwrite }: { overwrite: boolean }): void {
  withFile('write', path, () => {
    mkdirSync(dirname(path), { recursive: true });
    writeFileSync(path, text, { flag: overwrite ? 'w' : 'wx' });
  });
}
