import { execFile, type ExecFileOptions } from 'node:child_process';

/** Gives a program's standard output. If it fails, the error's message is the last thing that it said. */
export function runProgram(program: string, args: string[], options: ExecFileOptions = {}): Promise<string> {
  return new Promise((resolve, reject) => {
    execFile(program, args, { ...options, encoding: 'utf8' }, (error, stdout, stderr) => {
      if (!error) resolve(stdout);
      else if (error.code === 'ENOENT') reject(new Error(`${program} was not found`));
      else if (error.code === 'EACCES') reject(new Error(`${program} is not an executable file`));
      else reject(new Error(stderr.trim().split('\n').at(-1) || error.message));
    });
  });
}
