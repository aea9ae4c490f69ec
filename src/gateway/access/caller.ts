import type { FastifyRequest } from 'fastify';
import type { Caller } from './check';

const callers = new WeakMap<FastifyRequest, Caller>();

export function rememberCaller(request: FastifyRequest, caller: Caller): void {
  callers.set(request, caller);
}

/** Undefined without access control, and on an open route without a valid token. */
export function callerOf(request: FastifyRequest): Caller | undefined {
  return callers.get(request);
}
