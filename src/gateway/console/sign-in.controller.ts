import { hash, randomBytes } from 'node:crypto';
import { Controller, HttpCode, Inject, Post, Req, Res } from '@nestjs/common';
import { ApiExcludeController } from '@nestjs/swagger';
import type { FastifyReply, FastifyRequest } from 'fastify';
import { nameSetting, type Settings } from '../../settings';
import { Access } from '../access/access';
import { invalidToken } from '../access/check';
import type { Issuer } from '../access/issuer';
import { linksOf, Problem, readBody } from '../http';
import { SETTINGS } from '../parts.module';

const random = (): string => randomBytes(32).toString('base64url');
const digest = (text: string): string => hash('sha256', text, 'base64url');
/** It ties the ID token to the browser that holds the verifier, with nothing kept here. */
const nonceOf = (verifier: string): string => digest(`nonce ${verifier}`);

function redirectUriOf(request: FastifyRequest): string {
  return linksOf(request).url('/console/signed-in');
}

/**
 * The console's sign-in: the authorization code flow, with PKCE. The browser keeps the state and the verifier, so any
 * gateway can finish what another began. The code is redeemed here, since the issuer may want a secret or refuse CORS.
 */
@Controller('console/sign-in')
@ApiExcludeController()
export class SignInController {
  constructor(
    private readonly access: Access,
    @Inject(SETTINGS) private readonly settings: Settings,
  ) {}

  @Post()
  @HttpCode(200)
  async begin(@Req() request: FastifyRequest): Promise<{ url: string; state: string; verifier: string }> {
    const [state, verifier] = [random(), random()];
    const url = await this.issuer.authorizationUrl({
      response_type: 'code',
      redirect_uri: redirectUriOf(request),
      scope: [...new Set(['openid', ...this.settings.oidcScopes.split(/[\s,]+/)])].join(' ').trim(),
      state,
      nonce: nonceOf(verifier),
      code_challenge: digest(verifier),
      code_challenge_method: 'S256',
    });
    return { url, state, verifier };
  }

  @Post('token')
  @HttpCode(200)
  async finish(
    @Req() request: FastifyRequest,
    @Res({ passthrough: true }) reply: FastifyReply,
  ): Promise<{ token: string }> {
    const { issuer } = this;
    const body = await readBody(request, 'flow');
    const code = body.requiredText('code', 'the code that the issuer sent back');
    const verifier = body.requiredText('verifier', 'the one that the sign-in began with');
    const token = await issuer.redeem(
      { code, code_verifier: verifier, redirect_uri: redirectUriOf(request) },
      this.settings.oidcClientSecret,
    );
    const claims = await issuer.verify(token);
    if (claims instanceof Problem) throw claims;
    if (claims.nonce !== nonceOf(verifier))
      throw invalidToken('The ID token is from another sign-in. Try again.');
    reply.header('cache-control', 'no-store');
    return { token };
  }

  private get issuer(): Issuer {
    if (this.access.issuer) return this.access.issuer;
    throw new Problem(
      404,
      'unknown-route',
      `Signing in by the browser needs ${nameSetting('oidcIssuerUrl')}.`,
    );
  }
}
