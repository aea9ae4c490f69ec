import {
  type CallToolResult,
  Client,
  ProtocolError,
  SdkError,
  SdkErrorCode,
  type Tool,
} from '@modelcontextprotocol/client';
import { ownVersion } from '../../settings/version';
import { JsonNumber, type JsonValue } from '../../template/json';
import { CommandFailure } from '../command-failure';
import type { Commands, Connector, ConnectorCommand, ConnectorContext, Link } from '../connector';
import { Loss } from '../network/loss';
import type { Config } from './config';
import { type Channel, openChannel } from './transport';

/** A server that is silent on the newer protocol's first request is taken for an older one after this. */
const PROBE_TIMEOUT_MS = 10_000;

export function create(config: Config, context: ConnectorContext): Connector {
  return { connect: (link) => new Session(openChannel(config, context), link, context).run() };
}

/** One connection to a server, whose tools are the pack's commands. */
class Session {
  private readonly loss: Loss;
  private readonly client: Client;
  private readonly calls = new Set<Promise<unknown>>();

  constructor(
    private readonly channel: Channel,
    private readonly link: Link,
    private readonly context: ConnectorContext,
  ) {
    this.loss = new Loss(link.signal);
    const onChanged = (_error: unknown, tools: Tool[] | null): void => {
      if (tools) link.up(this.commandsOf(tools));
    };
    this.client = new Client(
      { name: 'catchflow', version: ownVersion() },
      {
        versionNegotiation: { mode: 'auto', probe: { timeoutMs: PROBE_TIMEOUT_MS } },
        listChanged: { tools: { onChanged } },
      },
    );
  }

  async run(): Promise<void> {
    const { client, channel, link, loss } = this;
    try {
      await loss.during(client.connect(channel.transport, { signal: link.signal }));
      client.onclose = () => loss.report(new Error('it closed the connection'));
      link.up(this.commandsOf((await loss.during(client.listTools())).tools));
      await loss.happened;
    } catch (error) {
      throw channel.failure(error);
    } finally {
      // A changed secret ends the session, but not the calls that it has under way.
      const closed = Promise.allSettled(this.calls)
        .then(() => channel.transport.close())
        .catch(() => undefined);
      if (this.calls.size === 0) await closed;
    }
  }

  private commandsOf(tools: Tool[]): Commands {
    return Object.fromEntries(tools.map((tool) => [tool.name, this.commandOf(tool)]));
  }

  private commandOf({ name, description, inputSchema }: Tool): ConnectorCommand {
    return {
      input: { description, ...inputSchema },
      events: ['Result'],
      handle: async (input, { exact, signal }) => {
        checkNumbers(exact);
        const call = this.call(name, input as Record<string, unknown>, signal);
        this.calls.add(call);
        const { content, structuredContent, isError } = await call.finally(() => this.calls.delete(call));
        const text = content.flatMap((block) => (block.type === 'text' ? block.text : [])).join('\n');
        const payload = { text, content, structured: structuredContent ?? null };
        if (isError) throw new CommandFailure(text.slice(0, 1000) || `The tool ${name} failed.`, payload);
        return { event: 'Result', payload };
      },
    };
  }

  private async call(
    name: string,
    input: Record<string, unknown>,
    signal: AbortSignal,
  ): Promise<CallToolResult> {
    try {
      // The signal has the time-out. The library's own would end every call after a minute.
      return await this.client.callTool(
        { name, arguments: input },
        { signal, timeout: this.context.timeoutMs + 1000 },
      );
    } catch (error) {
      if (signal.aborted || !isConnectionFailure(error)) throw error;
      const failure = this.channel.failure(error);
      this.loss.report(failure);
      throw failure;
    }
  }
}

/** Anything else is the server's answer to one call. */
function isConnectionFailure(error: unknown): boolean {
  if (!(error instanceof SdkError)) return !(error instanceof ProtocolError);
  return (
    [SdkErrorCode.NotConnected, SdkErrorCode.ConnectionClosed].includes(error.code) || /HTTP/.test(error.code)
  );
}

/** The library writes arguments with JSON.stringify, which would send a long id as another. */
function checkNumbers(value: JsonValue): void {
  if (value instanceof Map || Array.isArray(value))
    value.forEach((member: JsonValue) => checkNumbers(member));
  if (
    value instanceof JsonNumber &&
    /^-?\d+$/.test(value.text) &&
    !Number.isSafeInteger(Number(value.text))
  ) {
    throw new Error(
      `The number ${value.text} is too long to reach an MCP server unchanged. Send it as text.`,
    );
  }
}
