import type { Diagnostic } from '../../api/responses';
import { JsonNumber, type JsonValue, parseJson } from '../../template/json';
import { serverPath } from '../page-facts';
import { currentToken, tokenRefused } from './token';

/** A request that failed. Its status is 0 if no answer came. */
export class ApiError extends Error {
  override readonly name = 'ApiError';

  constructor(
    readonly status: number,
    message: string,
    readonly diagnostics?: Diagnostic[],
  ) {
    super(message);
  }
}

type Options = Pick<RequestInit, 'body' | 'signal'> & { type?: string };

export async function request(
  method: string,
  path: string,
  { type, ...init }: Options = {},
): Promise<Response> {
  const token = currentToken();
  const headers = new Headers({ accept: 'application/json' });
  if (token !== undefined) headers.set('authorization', `Bearer ${token}`);
  if (type !== undefined) headers.set('content-type', type);
  const response = await fetch(serverPath + path, { ...init, method, headers }).catch(() => {
    throw new ApiError(0, 'The server does not answer. Check that Catchflow is running.');
  });
  if (response.ok) return response;

  // A proxy's error page is not JSON.
  const problem = (await response.json().catch(() => ({}))) as {
    code?: string;
    detail?: string;
    diagnostics?: Diagnostic[];
  };
  // A body that was abandoned half read says nothing about the token.
  init.signal?.throwIfAborted();
  const message = problem.detail ?? `The server answered ${response.status}.`;
  // A good token that may not use this one route still serves for the others.
  if (response.status === 401 && problem.code !== 'not-allowed') tokenRefused(token, message);
  throw new ApiError(response.status, message, problem.diagnostics);
}

export async function post<Answer>(path: string, body: string, signal?: AbortSignal): Promise<Answer> {
  const response = await request('POST', path, { body, signal });
  return (await response.json()) as Answer;
}

const USERS_VALUES = new Set(['payload', 'input', 'output', 'inputs', 'fields']);
const DEEPEST_ANSWER = 2048;

/** Gives plain data, but leaves users' values as `JsonValue`s, so that they show with every digit and in order. */
export function readResponse(text: string): unknown {
  return plain(parseJson(text, { maxDepth: DEEPEST_ANSWER }));
}

function plain(value: JsonValue): unknown {
  if (value instanceof JsonNumber) return Number(value.text);
  if (Array.isArray(value)) return value.map(plain);
  if (!(value instanceof Map)) return value;
  return Object.fromEntries(Array.from(value, ([key, member]) => [key, plainMember(key, member)]));
}

function plainMember(key: string, member: JsonValue): unknown {
  if (key === 'context' && member instanceof Map) return Object.fromEntries(member);
  return USERS_VALUES.has(key) ? member : plain(member);
}
