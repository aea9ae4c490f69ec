import {
  type CallToolRequest,
  type CallToolResult,
  Client,
  ProtocolError,
  SdkError,
  SdkErrorCode,
  SdkHttpError,
  type Tool,
} from '@modelcontextprotocol/client';
import { ownVersion } from '../../settings/version';
import type { ConnectorContext } from '../connector';
import { Loss } from '../network/loss';
import type { Config } from './config';
import { type Channel, openChannel } from './transport';

type Request = CallToolRequest['params'];

/** A server that is silent on the newer protocol's first request is taken for an older one after this. */
const PROBE_TIMEOUT_MS = 10_000;
/** What a server answers to a session that it no longer has: 404 by the protocol, and 400 by its SDK's examples. */
const SESSION_GONE = [400, 404];

interface Session {
  client: Client;
  channel: Channel;
  opened: Promise<void>;
  calls: Set<Promise<unknown>>;
}

/** Lasts until the server is lost, which an expired session alone does not mean. */
export class Connection {
  private readonly loss: Loss;
  private session: Session;

  constructor(
    private readonly config: Config,
    private readonly context: ConnectorContext,
    private readonly signal: AbortSignal,
    private readonly onTools: (tools: Tool[]) => void,
  ) {
    this.loss = new Loss(signal);
    this.session = this.open();
  }

  async run(): Promise<void> {
    try {
      await this.loss.happened;
    } catch (error) {
      throw this.session.channel.failure(error);
    } finally {
      const closed = close(this.session);
      if (this.session.calls.size === 0) await closed;
    }
  }

  async call(request: Request, signal: AbortSignal): Promise<CallToolResult> {
    const { session } = this;
    try {
      return await this.send(session, request, signal).catch((error: unknown) => {
        const isGone = error instanceof SdkHttpError && SESSION_GONE.includes(error.status);
        if (!isGone || !session.channel.transport.sessionId || this.signal.aborted) throw error;
        // The server has not run the tool, so the call can be made again.
        if (this.session === session) {
          this.session = this.open();
          void close(session);
        }
        return this.send(this.session, request, signal);
      });
    } catch (error) {
      if (signal.aborted || !isConnectionFailure(error)) throw error;
      this.loss.report(error);
      throw this.session.channel.failure(error);
    }
  }

  private send(
    { client, opened, calls }: Session,
    request: Request,
    signal: AbortSignal,
  ): Promise<CallToolResult> {
    // The signal has the time-out. The library's own would end every call after a minute.
    const call = opened.then(() =>
      client.callTool(request, { signal, timeout: this.context.timeoutMs + 1000 }),
    );
    calls.add(call);
    return call.finally(() => calls.delete(call));
  }

  private open(): Session {
    const channel = openChannel(this.config, this.context);
    const onChanged = (_error: unknown, tools: Tool[] | null): void => {
      if (tools) this.onTools(tools);
    };
    const client = new Client(
      { name: 'catchflow', version: ownVersion() },
      {
        versionNegotiation: { mode: 'auto', probe: { timeoutMs: PROBE_TIMEOUT_MS } },
        listChanged: { tools: { onChanged } },
      },
    );
    const opened = client.connect(channel.transport, { signal: this.signal }).then(async () => {
      client.onclose = () => {
        if (this.session.client === client) this.loss.report(new Error('it closed the connection'));
      };
      this.onTools((await client.listTools()).tools);
    });
    opened.catch(this.loss.report);
    return { client, channel, opened, calls: new Set() };
  }
}

/** After the calls that are under way, which a changed secret is no reason to cut off. */
async function close({ calls, channel }: Session): Promise<void> {
  await Promise.allSettled(calls);
  await channel.transport.close().catch(() => undefined);
}

/** Anything else is the server's answer to one call. */
function isConnectionFailure(error: unknown): boolean {
  if (error instanceof SdkHttpError) return true;
  if (!(error instanceof SdkError)) return !(error instanceof ProtocolError);
  return [SdkErrorCode.NotConnected, SdkErrorCode.ConnectionClosed].includes(error.code);
}
