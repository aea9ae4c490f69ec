import { fork } from 'node:child_process';
import { atEndOfFile } from '../../test/support/cleanup';
import type { methods } from './worker';

type Methods = typeof methods;

function start(file: string) {
  const child = fork(require.resolve(file), { execArgv: ['--require', require.resolve('../register')] });
  atEndOfFile(() => child.kill('SIGKILL'));
  const reply = <Value>() =>
    new Promise<Value>((resolve, reject) => {
      const fail = () => reject(new Error(`The baseline ${file} ended.`));
      child.once('exit', fail).once('message', ({ value }: { value: Value }) => {
        child.off('exit', fail);
        resolve(value);
      });
    });
  return { child, reply };
}

/** Bare workflows, on the given Temporal. */
export async function startBaseline(address: string) {
  const { child, reply } = start('./worker');
  function call<Name extends keyof Methods>(name: Name, ...args: Parameters<Methods[Name]>) {
    child.send([name, ...args]);
    return reply<Awaited<ReturnType<Methods[Name]>>>();
  }
  await call('connect', address);
  return { call };
}

/** The URL of a route that reads JSON, and does nothing with it. */
export const startBareRoute = () => start('./fastify').reply<string>();
