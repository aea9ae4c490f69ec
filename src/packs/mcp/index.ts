import type { Tool } from '@modelcontextprotocol/client';
import { JsonNumber, type JsonValue } from '../../template/json';
import { CommandFailure } from '../command-failure';
import type { Commands, Connector, ConnectorCommand, ConnectorContext } from '../connector';
import type { Config } from './config';
import { Connection } from './connection';

export function create(config: Config, context: ConnectorContext): Connector {
  return {
    connect(link) {
      const connection: Connection = new Connection(config, context, link.signal, (tools) =>
        link.up(commandsOf(tools, connection)),
      );
      return connection.run();
    },
  };
}

function commandsOf(tools: Tool[], connection: Connection): Commands {
  return Object.fromEntries(tools.map((tool) => [tool.name, commandOf(tool, connection)]));
}

function commandOf({ name, description, inputSchema }: Tool, connection: Connection): ConnectorCommand {
  return {
    input: { description, ...inputSchema },
    events: ['Result'],
    async handle(input, { exact, signal }) {
      checkNumbers(exact);
      const request = { name, arguments: input as Record<string, unknown> };
      const { content, structuredContent, isError } = await connection.call(request, signal);
      const text = content.flatMap((block) => (block.type === 'text' ? block.text : [])).join('\n');
      const payload = { text, content, structured: structuredContent ?? null };
      if (isError) throw new CommandFailure(text.slice(0, 1000) || `The tool ${name} failed.`, payload);
      return { event: 'Result', payload };
    },
  };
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
