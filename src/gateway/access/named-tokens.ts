import { hash, randomBytes } from 'node:crypto';
import type { FastifyRequest } from 'fastify';
import type { Store } from '../../store';
import type { TokenRecord } from '../../store/operating';
import { isFlagSet, type Problem } from '../http';
import { type Caller, forbidden, invalidToken, type Target } from './check';
import { roleMay, ROLES } from './roles';

/** It tells a named token from any other without a query, and lets a scanner for secrets know one. */
const PREFIX = 'cft_';

export function newToken(): string {
  return PREFIX + randomBytes(32).toString('base64url');
}

/** A token is 256 random bits, so a slow hash would add nothing. */
export function hashOf(token: string): string {
  return hash('sha256', token);
}

export function isNamedToken(token: string): boolean {
  return token.startsWith(PREFIX);
}

/** It is looked up for each request, so a revocation counts at once on every gateway. */
export async function holderOfNamed(
  token: string,
  request: FastifyRequest,
  store: Store,
): Promise<Caller | Problem> {
  const tokenHash = hashOf(token);
  const record = await store.operating.tokens.find(tokenHash);
  if (!record) return invalidToken('The token is wrong, or has been revoked. Ask an admin for a new one.');
  const { name, role, packName } = record;
  return { name, role, packName, tokenHash, refuse: (target) => refuse(record, target, request) };
}

function refuse(
  { name, role }: TokenRecord,
  { method, route }: Target,
  request: FastifyRequest,
): Problem | undefined {
  if (route === undefined) return undefined;
  let line = `${method === 'HEAD' ? 'GET' : method} ${route}`;
  if (line === 'POST /v1/flows' && request.method === 'POST' && isFlagSet(request, 'dryRun'))
    line += '?dryRun';
  if (roleMay(role, line)) return undefined;
  const least = ROLES.find((other) => roleMay(other, line));
  return forbidden(
    `The token ${JSON.stringify(name)} has the role ${role}, and this needs the role ${least}.`,
  );
}
