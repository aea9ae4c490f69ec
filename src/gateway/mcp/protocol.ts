import { randomUUID } from 'node:crypto';
import {
  createMcpHandler,
  isInitializeRequest,
  ProtocolError,
  ProtocolErrorCode,
  McpServer,
} from '@modelcontextprotocol/server';
import { ownVersion } from '../../settings/version';
import { type JsonValue, parseJson, stringifyJson } from '../../template';
import type { FlowTools } from './flow-tools';

interface Post {
  body: string;
  headers: Headers;
  /** Aborted when the client hangs up. */
  signal: AbortSignal;
}

const SESSION = 'mcp-session-id';
const KEY_IN_META = 'catchflow/idempotencyKey';

/** Answers one POST, in either generation of the protocol. Nothing is kept in memory, so any gateway can answer. */
export async function answer(post: Post, tools: FlowTools): Promise<Response> {
  const { body, headers, signal } = post;
  const handler = createMcpHandler(() => serverFor(post, tools));
  signal.addEventListener('abort', () => void handler.close());
  const request = new Request('http://localhost/mcp', { method: 'POST', body, headers, signal });
  const parsedBody = parsed(body);
  const response = await handler.fetch(request, { parsedBody });
  // The id stands for no state. It only tells apart the requests of clients that number theirs alike.
  if (response.ok && isInitializeRequest(parsedBody)) response.headers.set(SESSION, randomUUID());
  return response;
}

function serverFor({ body, headers, signal }: Post, tools: FlowTools): McpServer['server'] {
  // The library's own registry of tools would need all of them read for each request, and would check inputs itself.
  const { server } = new McpServer({ name: 'catchflow', version: ownVersion() });
  server.registerCapabilities({ tools: {} });
  server.setRequestHandler('tools/list', async () => ({ tools: await tools.list() }));
  server.setRequestHandler('tools/call', async ({ params: { name, _meta } }, { mcpReq: { id } }) => {
    const key = _meta?.[KEY_IN_META] ?? headers.get('idempotency-key');
    const result = await tools.call(name, {
      input: exactArguments(body, id),
      caller: headers.get('authorization') ?? '',
      request: JSON.stringify([headers.get(SESSION), id]),
      key: key === null ? undefined : JSON.stringify(key),
      signal,
    });
    if (result) return result;
    throw new ProtocolError(
      ProtocolErrorCode.InvalidParams,
      `There is no tool ${JSON.stringify(name)}. A flow becomes one with "tool: true".`,
    );
  });
  return server;
}

/** The library words the answer to a body that is not JSON. */
function parsed(body: string): unknown {
  try {
    return JSON.parse(body);
  } catch {
    return undefined;
  }
}

/** A call's arguments as JSON text. They are read from the body again, since the library rounds large numbers. */
function exactArguments(body: string, id: string | number): string {
  const field = (value: JsonValue | undefined, key: string): JsonValue | undefined =>
    value instanceof Map ? value.get(key) : undefined;
  const message = [parseJson(body)]
    .flat()
    .find((each) => JSON.parse(stringifyJson(field(each, 'id') ?? null)) === id);
  return stringifyJson(field(field(message, 'params'), 'arguments') ?? new Map());
}
