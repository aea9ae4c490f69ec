import { type Command, Option } from 'commander';
import { CliError } from '../cli-error';
import { addEnvFileFlag } from '../env-file-flag';
import { readBytes } from '../files/files';
import { ApiClient, type Connection } from './api-client';

const DEFAULT_URL = 'http://127.0.0.1:8080';
const GIVEN = {
  url: '--url or CATCHFLOW_URL',
  token: '--token or CATCHFLOW_API_TOKEN',
  ca: '--ca-path or CATCHFLOW_CA_PATH',
};

interface ServerFlags {
  url?: string;
  token?: string;
  caPath?: string;
}

/** Gives the command the flags that name a server. Call the result from its action. */
export function addServerFlags(command: Command): () => ApiClient {
  const connection = addConnectionFlags(command);
  return () => new ApiClient(connection());
}

/** The same flags, for a command that brings its own client. */
export function addConnectionFlags(command: Command): () => Connection {
  command
    .addOption(new Option('--url <url>', `The server; by default ${DEFAULT_URL}`).env('CATCHFLOW_URL'))
    .addOption(new Option('--token <text>', 'A token that the server accepts').env('CATCHFLOW_API_TOKEN'))
    .addOption(
      new Option('--ca-path <path>', "The CA that signed the server's certificate").env('CATCHFLOW_CA_PATH'),
    );
  addEnvFileFlag(command);
  return () => {
    const { url, token, caPath } = command.opts<ServerFlags>();
    // An empty --url is most likely an unset shell variable, and must not fall back on another server.
    const chosen = command.getOptionValueSource('url') === 'cli' ? url : url || undefined;
    return readConnection({ url: chosen, token, caPath }, GIVEN);
  };
}

export function connect(flags: ServerFlags, given: Connection['given']): ApiClient {
  return new ApiClient(readConnection(flags, given));
}

function readConnection(
  { url = DEFAULT_URL, token = '', caPath }: ServerFlags,
  given: Connection['given'],
): Connection {
  const parsed = /^https?:\/\//i.test(url.trim()) && URL.canParse(url) ? new URL(url) : undefined;
  if (!parsed)
    throw new CliError(`${given.url} must be a URL like ${DEFAULT_URL}, with http:// or https://.`);
  if (parsed.username || parsed.password) {
    throw new CliError(`${given.url} cannot hold a name or password. Give a token in ${given.token}.`);
  }
  if (/[^ -~]/.test(token.trim())) {
    throw new CliError(
      `The token in ${given.token} has a line break or a character outside ASCII. Copy it again.`,
    );
  }
  return {
    url: parsed.origin + parsed.pathname.replace(/(\/v1)?\/*$/, ''),
    token: token.trim(),
    ca: caPath ? readBytes(caPath) : undefined,
    given,
  };
}
