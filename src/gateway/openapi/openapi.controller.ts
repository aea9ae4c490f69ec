import { readFile } from 'node:fs/promises';
import { Controller, Get, Param, Res } from '@nestjs/common';
import { ApiExcludeEndpoint } from '@nestjs/swagger';
import type { FastifyReply } from 'fastify';
import { Problem, Route } from '../http';
import { BROWSER_FILES, BROWSER_PAGE, BROWSER_POLICY } from './browser-page';
import { OpenApiDocument } from './openapi-document';

@Controller()
export class OpenApiController {
  constructor(private readonly document: OpenApiDocument) {}

  @Get('v1/swagger')
  @Route({
    id: 'info/openApi',
    summary: 'Get this description of the API',
    answers: { 200: ['An OpenAPI document', { 'application/vnd.yaml': { type: 'string' } }] },
  })
  openApi(@Res({ passthrough: true }) reply: FastifyReply): string {
    reply.type('application/vnd.yaml; charset=utf-8');
    return this.document.yaml;
  }

  @Get('swagger')
  @ApiExcludeEndpoint()
  page(@Res({ passthrough: true }) reply: FastifyReply): string {
    reply.type('text/html; charset=utf-8').header('content-security-policy', BROWSER_POLICY);
    return BROWSER_PAGE;
  }

  @Get('swagger/:file')
  @ApiExcludeEndpoint()
  async file(@Param('file') file: string, @Res({ passthrough: true }) reply: FastifyReply): Promise<Buffer> {
    const type = BROWSER_FILES.get(file);
    if (!type) throw Problem.unknown('route', `/swagger/${file}`);
    const bytes = await readFile(require.resolve(`swagger-ui-dist/${file}`));
    reply.type(type).header('cache-control', 'max-age=3600');
    return bytes;
  }
}
