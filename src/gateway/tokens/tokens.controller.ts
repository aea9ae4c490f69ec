import { Controller, Delete, Get, Param, Post, Req, Res } from '@nestjs/common';
import type { FastifyReply, FastifyRequest } from 'fastify';
import { z } from 'zod';
import type { NewToken, Token } from '../../api/operating';
import type { Link } from '../../api/responses';
import { currentTime } from '../../clock';
import { nameSetting } from '../../settings';
import { Store } from '../../store';
import type { TokenRecord } from '../../store/operating';
import { Access } from '../access/access';
import { API_TOKEN_NAME } from '../access/api-token';
import { callerOf } from '../access/caller';
import { notAllowed } from '../access/check';
import { hashOf, newToken } from '../access/named-tokens';
import { ROLES } from '../access/roles';
import { HeldTakes } from '../actions/held-takes';
import { ActivityLog } from '../activity/activity-log';
import {
  checkLinkable,
  type Fields,
  linksOf,
  linksSchema,
  Problem,
  readBody,
  Route,
  sortedBy,
  timeResponse,
  timeSchema,
} from '../http';

const NAME = /^[^\p{C}]{1,100}$/u;

const requestSchema = z.object({
  name: z.string().describe('Who or what will hold it. The activity shows this name'),
  role: z.enum(ROLES),
  packName: z.string().optional().describe('The pack that a token of the role `pack` is for'),
});
const tokenSchema = requestSchema.extend({ createdAt: timeSchema, createdBy: z.string().optional() });

function tokenResponse({ createdAt, ...token }: TokenRecord): Token {
  return { ...token, createdAt: timeResponse(createdAt) };
}

function readToken(body: Fields): Pick<TokenRecord, 'name' | 'role' | 'packName'> {
  const name = body.requiredText('name', 'a name for whoever will hold the token');
  if (!NAME.test(name) || name !== name.trim()) {
    throw Problem.invalid('"name" must be one line of up to 100 characters, with no space at either end.');
  }
  if (name === API_TOKEN_NAME) {
    throw Problem.invalid(`The name "${name}" stands for ${nameSetting('apiToken')}. Choose another.`);
  }
  checkLinkable(name, '"name"');
  const role = body.choice('role', ROLES);
  if (role === 'pack') return { name, role, packName: body.requiredText('packName', "the pack's name") };
  if (body.text('packName')) throw Problem.invalid('"packName" limits only the role pack. Leave it out.');
  return { name, role };
}

@Controller('v1/tokens')
export class TokensController {
  constructor(
    private readonly store: Store,
    private readonly access: Access,
    private readonly activity: ActivityLog,
    private readonly heldTakes: HeldTakes,
  ) {}

  @Post()
  @Route({
    id: 'access/createToken',
    summary: 'Make a named token',
    body: requestSchema,
    answers: {
      201: [
        'The token, which is never shown again',
        tokenSchema.extend({ token: z.string(), warning: z.string().optional() }),
      ],
      400: 'Not a valid body',
      409: 'A token has that name',
    },
  })
  async create(
    @Req() request: FastifyRequest,
    @Res({ passthrough: true }) reply: FastifyReply,
  ): Promise<NewToken> {
    // A policy from before this route may open it by a `*` to people whom it keeps from more harmful things.
    if (!this.access.rightsOf(request).includes('editFlows')) {
      throw notAllowed('Only those whom the policy lets upload flows may make tokens.');
    }
    const asked = readToken(await readBody(request, 'flow'));
    const record = { ...asked, createdAt: currentTime(), createdBy: callerOf(request)?.name };
    const name = JSON.stringify(asked.name);
    const token = newToken();
    if (!(await this.store.operating.tokens.add(record, hashOf(token)))) {
      throw new Problem(
        409,
        'conflict',
        `There is a token named ${name}. Revoke it, or choose another name.`,
      );
    }
    const message = `Made the token ${name}, with the role ${asked.role}`;
    await this.activity.record(request, { action: 'token.create', target: asked.name, message });
    reply.header('cache-control', 'no-store');
    const warning = `Access control is off, so anybody may do anything. Set ${nameSetting('apiToken')} to turn it on.`;
    return { token, ...tokenResponse(record), warning: this.access.isOn ? undefined : warning };
  }

  @Get()
  @Route({
    id: 'access/listTokens',
    summary: 'List named tokens',
    answers: {
      200: ['Their names and roles', z.object({ tokens: z.array(tokenSchema), links: linksSchema })],
    },
  })
  async list(@Req() request: FastifyRequest): Promise<{ tokens: Token[]; links: Link[] }> {
    const tokens = [...(await this.store.operating.tokens.list()).values()];
    return {
      tokens: sortedBy(tokens, ({ name }) => name).map(tokenResponse),
      links: linksOf(request).around('/v1/tokens', '/v1', '#/access'),
    };
  }

  @Delete(':name')
  @Route({
    id: 'access/revokeToken',
    summary: 'Revoke a named token',
    answers: { 204: 'No gateway takes it any more', 404: 'No such token' },
  })
  async revoke(@Param('name') name: string, @Req() request: FastifyRequest): Promise<void> {
    if (!(await this.store.operating.tokens.delete(name))) throw Problem.unknown('token', name);
    await this.heldTakes.endRevoked();
    const message = `Revoked the token ${JSON.stringify(name)}`;
    await this.activity.record(request, { action: 'token.revoke', target: name, message });
  }
}
