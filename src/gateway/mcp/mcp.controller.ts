import { Readable } from 'node:stream';
import { Controller, Post, Req, Res } from '@nestjs/common';
import type { FastifyReply, FastifyRequest } from 'fastify';
import { z } from 'zod';
import { readText, Route } from '../http';
import { FlowTools } from './flow-tools';

const messageSchema = z.looseObject({ jsonrpc: z.literal('2.0') });

@Controller('mcp')
export class McpController {
  constructor(private readonly tools: FlowTools) {}

  @Post()
  @Route({
    id: 'mcp/callMcp',
    summary: 'Serve flows as MCP tools',
    description:
      'The Streamable HTTP transport of the Model Context Protocol. Each flow with `tool: true` is a tool.',
    body: { 'application/json': { type: 'object' } },
    answers: {
      200: ['A JSON-RPC response, as JSON or in an event stream', messageSchema],
      202: 'A notification was taken',
      400: 'Not a valid message',
    },
  })
  async serve(
    @Req() request: FastifyRequest,
    @Res({ passthrough: true }) reply: FastifyReply,
  ): Promise<unknown> {
    const hangUp = new AbortController();
    reply.raw.once('close', () => hangUp.abort());
    const body = await readText(request, 'event');
    const headers = new Headers();
    for (const [name, value] of Object.entries(request.headers)) {
      if (typeof value === 'string') headers.set(name, value);
    }

    // The library is large, and most servers never get such a request.
    const { answer } = await import('./protocol.js');
    const response = await answer({ body, headers, signal: hangUp.signal }, this.tools);
    reply.status(response.status).headers(Object.fromEntries(response.headers));
    return response.body ? Readable.fromWeb(response.body) : undefined;
  }
}
