import { StreamableHTTPClientTransport, type Transport } from '@modelcontextprotocol/client';
import { StdioClientTransport } from '@modelcontextprotocol/client/stdio';
import { describeFailure } from '../command-failure';
import type { ConnectorContext } from '../connector';
import { connectionFix, explain } from '../network/explain';
import { outboundFetch } from '../outbound-fetch';
import type { Config } from './config';

export interface Channel {
  transport: Transport;
  /** Words a failure of the connection, with its fix. */
  failure(cause: unknown): Error;
}

const KEPT_STDERR = 500;

export function openChannel(config: Config, context: ConnectorContext): Channel {
  return config.url ? overHttp(new URL(config.url), config) : overStdio(config, context);
}

/** The library passes on only HOME, LOGNAME, PATH, SHELL, TERM and USER, so the child gets no secret of the server's. */
function overStdio(
  { command: [command = '', ...args] = [], env, cwd = '.' }: Config,
  context: ConnectorContext,
): Channel {
  const transport = new StdioClientTransport({
    command,
    args,
    env,
    cwd: context.resolvePath(cwd),
    stderr: 'pipe',
  });
  let stderr = '';
  transport.stderr?.on('data', (chunk: Buffer) => (stderr = (stderr + chunk.toString()).slice(-KEPT_STDERR)));
  return {
    transport,
    failure(cause) {
      if (/ENOENT|EACCES/.test(describeFailure(cause))) {
        const fix = 'Check that it is installed and executable, or give its full path. Check cwd too.';
        return explain(`${command} cannot be started`, cause, fix);
      }
      const printed = stderr.trim() && ` It last printed: ${stderr.trim().replace(/\s+/g, ' ')}`;
      return explain(`The MCP server ${command} failed`, cause, `Check command and env.${printed}`);
    },
  };
}

function overHttp(url: URL, { token, headers }: Config): Channel {
  const requestInit = { headers: { ...(token && { authorization: `Bearer ${token}` }), ...headers } };
  return {
    transport: new StreamableHTTPClientTransport(url, { requestInit, fetch: outboundFetch }),
    failure(cause) {
      const isRefusal = /\b40[13]\b|unauthori[sz]ed/i.test(describeFailure(cause));
      const fix = isRefusal ? 'Check token and headers.' : connectionFix(cause, 'url', 'NODE_EXTRA_CA_CERTS');
      return explain(`The connection to the MCP server ${url.host} failed`, cause, fix);
    },
  };
}
