import { z } from 'zod';
import { CommandFailure } from '../command-failure';
import { command, type Connector, type ConnectorCommand, type ConnectorContext } from '../connector';
import { readNamedFile } from '../network/tls';
import { fillIn, inputsOf } from './arguments';
import type { Config } from './config';
import { checkFolder, runLocally } from './local';
import type { Finished } from './process';
import { runOverSsh, SshFailure } from './ssh';

type Run = (line: string[], signal: AbortSignal) => Promise<Finished>;

const argument = z.string().refine((text) => !text.includes('\0'), 'an argument cannot hold a NUL character');

export function create({ commands: lines, ssh, cwd, env }: Config, context: ConnectorContext): Connector {
  const { maxOutputBytes } = context;
  const folder = context.resolvePath(cwd ?? '.');

  const run: Run = async (line, signal) => {
    if (!ssh) return runLocally(line, { cwd: folder, env }, { signal, maxOutputBytes });
    // Read for each command, so that a mended file counts at once.
    const host = { ...ssh, knownHosts: readNamedFile('knownHosts', ssh.knownHosts, context) };
    return runOverSsh(host, line, { cwd, env }, { signal, maxOutputBytes }).catch((error: unknown) => {
      if (error instanceof SshFailure) context.reconnect(error);
      throw error;
    });
  };

  return {
    commands: Object.fromEntries(Object.entries(lines).map(([name, line]) => [name, commandOf(line, run)])),
    async connect({ signal }) {
      if (!ssh) {
        checkFolder(folder);
        return;
      }
      const { code, stderr } = await run(['true'], signal);
      if (code === 0) return;
      throw new Error(
        `${ssh.host} cannot run commands: ${stderr.trim()}. Check cwd, and that the account has sh.`,
      );
    },
  };
}

function commandOf(line: string[], run: Run): ConnectorCommand {
  return command({
    input: z.strictObject(Object.fromEntries(inputsOf(line).map((name) => [name, argument]))),
    events: ['Finished'],
    async handle(input, { signal }) {
      const filled = line.map((each) => fillIn(each, (name) => input[name] ?? ''));
      const finished = await run(filled, signal);
      if (finished.code === 0) return { event: 'Finished', payload: finished };
      const lastLine = finished.stderr.trim().split('\n').at(-1)?.slice(0, 200);
      throw new CommandFailure(
        `${line[0]} exited with code ${finished.code}${lastLine ? `: ${lastLine}` : '.'}`,
        finished,
      );
    },
  });
}
