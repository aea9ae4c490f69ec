import { randomBytes } from 'node:crypto';
import { Controller, Get, Headers, Param, Res } from '@nestjs/common';
import { ApiExcludeController } from '@nestjs/swagger';
import type { FastifyReply } from 'fastify';
import { Access } from '../access/access';
import { Problem } from '../http';
import { ConsoleFiles } from './console-files';

/** Only our own files run. The nonce admits the style sheets that the component library and the editor make. */
const policy = (nonce: string): string =>
  `default-src 'none'; script-src 'self'; style-src 'self' 'nonce-${nonce}'; img-src 'self'; ` +
  "font-src 'self'; connect-src 'self'; base-uri 'none'; form-action 'none'; frame-ancestors 'none'";

@Controller('console')
@ApiExcludeController()
export class ConsoleController {
  constructor(
    private readonly files: ConsoleFiles,
    private readonly access: Access,
  ) {}

  @Get('assets/:name')
  async asset(
    @Param('name') name: string,
    @Headers('accept-encoding') encodings: string | undefined,
    @Res({ passthrough: true }) reply: FastifyReply,
  ): Promise<Buffer> {
    const asset = await this.files.asset(name);
    if (!asset) throw Problem.unknown('route', `/console/assets/${name}`);
    reply.type(asset.type).headers({
      'cache-control': 'public, max-age=31536000, immutable',
      'x-content-type-options': 'nosniff',
      vary: 'Accept-Encoding',
    });
    if (!/\bgzip\b(?!;\s*q=0(?![.\d]*[1-9]))/.test(encodings ?? '')) return asset.plain;
    reply.header('content-encoding', 'gzip');
    return asset.gzipped;
  }

  /** Every view has its own URL, and the same page. */
  @Get(['', '*'])
  async page(@Res({ passthrough: true }) reply: FastifyReply): Promise<string> {
    const nonce = randomBytes(16).toString('base64');
    const page = await this.files.page({
      nonce,
      base: reply.server.publicUrl.path,
      hasIssuer: this.access.issuer !== undefined,
    });
    reply.type('text/html; charset=utf-8').headers({
      'content-security-policy': policy(nonce),
      'cache-control': 'no-store',
      'referrer-policy': 'same-origin',
      'x-content-type-options': 'nosniff',
    });
    return page;
  }
}
