import { request as httpRequest } from 'node:http';
import { request as httpsRequest } from 'node:https';
import { buffer } from 'node:stream/consumers';
import type { Diagnostic } from '../../language';
import { type JsonValue, parseJson } from '../../template/json';
import { CliError } from '../cli-error';

export interface Connection {
  /** Without a closing slash or `/v1`. */
  url: string;
  token?: string;
  ca?: Buffer;
  /** How the user gives the URL, the token and the CA, for messages that say what to change. */
  given: { url: string; token: string; ca: string };
}

export interface Upload {
  body: string | Uint8Array;
  type: string;
  idempotencyKey?: string;
  /** Hears the answer as it arrives. */
  onData?: (chunk: Buffer) => void;
}

interface Reply {
  status: number;
  type: string;
  bytes: Buffer;
  /** The text of its `Warning` header. */
  warning?: string;
}

export interface ApiResponse<Fields> {
  /** For our own fields. Numbers and key order in users' values may have changed here. */
  fields: Fields;
  /** The same, with every digit and key as sent. */
  exact: Map<string, JsonValue>;
}

interface Problem {
  code?: string;
  detail?: string;
  diagnostics?: Diagnostic[];
}

/** No answer came, so the request may or may not have been carried out. */
export class Unreachable extends CliError {}

export class Refused extends CliError {
  constructor(
    message: string,
    readonly status: number,
    readonly problem: Problem,
  ) {
    super(message);
  }
}

const SILENCE_LIMIT_MS = 60_000;
/** More than the server lets a payload nest, with our own levels around it. */
const MAX_DEPTH = 2048;

/** A template tag that percent-encodes what it inserts. */
export function route(parts: TemplateStringsArray, ...names: string[]): string {
  if (names.includes('')) throw new CliError('A name or an id is empty. Check the arguments.');
  return String.raw(parts, ...names.map((name) => encodeURIComponent(name)));
}

export function withQuery(path: string, query: Record<string, string | number | undefined>): string {
  const given = Object.entries(query).filter(([, value]) => value !== undefined);
  return `${path}?${given.map(([name, value = '']) => `${name}=${encodeURIComponent(value)}`).join('&')}`;
}

export const jsonUpload = (body: string): Upload => ({ body, type: 'application/json' });

/** It follows neither links nor redirects, so the token goes to the given URL alone. Each failure is a CliError. */
export class ApiClient {
  constructor(private readonly connection: Connection) {}

  get url(): string {
    return this.connection.url;
  }

  get<Fields>(path: string): Promise<ApiResponse<Fields>> {
    return this.json('GET', path);
  }

  /** Gives undefined if Catchflow says that there is no such thing. Another server's 404 is a failure. */
  find<Fields>(path: string): Promise<ApiResponse<Fields> | undefined> {
    return unlessMissing(this.get<Fields>(path));
  }

  /** The items of a list that is not paged. */
  async list<Item>(name: 'flows' | 'packs' | 'datastore' | 'tokens'): Promise<Item[]> {
    const items = (await this.get<Record<string, unknown>>(`/v1/${name}`)).fields[name];
    if (!Array.isArray(items)) throw this.wrongServer();
    return items as Item[];
  }

  async json<Fields>(method: string, path: string, upload?: Upload): Promise<ApiResponse<Fields>> {
    const text = (await this.send(method, path, upload)).bytes.toString();
    try {
      const exact = parseJson(text, { maxDepth: MAX_DEPTH });
      if (exact instanceof Map) return { fields: JSON.parse(text) as Fields, exact };
    } catch {
      // Reported below, like JSON of the wrong shape.
    }
    throw this.wrongServer();
  }

  async send(method: string, path: string, upload?: Upload): Promise<Reply> {
    const reply = await this.exchange(method, path, upload).catch((error: unknown) => {
      throw new Unreachable(this.describeFailure(error as NodeJS.ErrnoException), { cause: error });
    });
    if (reply.status < 300) return reply;
    const problem = problemOf(reply);
    throw new Refused(
      this.describeRefusal(`${method} ${path}`, reply.status, problem),
      reply.status,
      problem,
    );
  }

  wrongServer(): CliError {
    return new CliError(`${this.url} does not answer like the API. Check ${this.connection.given.url}.`);
  }

  private exchange(method: string, path: string, upload?: Upload): Promise<Reply> {
    const { url, token, ca } = this.connection;
    const headers = {
      accept: 'application/json',
      ...(upload && { 'content-type': upload.type, 'content-length': Buffer.byteLength(upload.body) }),
      ...(upload?.idempotencyKey && { 'idempotency-key': encodeURIComponent(upload.idempotencyKey) }),
      ...(token && { authorization: `Bearer ${token}` }),
    };
    // Given apart from the URL, whose parser would resolve a name like "..".
    const options = { method, headers, ca, path: url.slice(new URL(url).origin.length) + path };
    return new Promise((resolve, reject) => {
      const request = (url.startsWith('https:') ? httpsRequest : httpRequest)(url, options, (response) => {
        const [status, type] = [response.statusCode ?? 0, response.headers['content-type'] ?? ''];
        if (upload?.onData) response.on('data', upload.onData);
        const warning = /"(.*)"/.exec(response.headers.warning ?? '')?.[1]?.replace(/\\(.)/g, '$1');
        buffer(response).then((bytes) => resolve({ status, type, bytes, warning }), reject);
      });
      request.setTimeout(SILENCE_LIMIT_MS, () =>
        request.destroy(new Error(`it was silent for ${SILENCE_LIMIT_MS / 1000} s`)),
      );
      request.on('error', reject).end(upload?.body);
    });
  }

  private describeFailure({ code = '', message }: NodeJS.ErrnoException): string {
    const { url, given } = this.connection;
    if (code === 'ECONNREFUSED') return `Nothing listens at ${url}. Start the server, or set ${given.url}.`;
    if (code === 'EPROTO') return `${url} does not speak TLS. Try http:// in ${given.url}.`;
    const cause = (message || code).replace(/\s+/g, ' ').replace(/\.? ?$/, '');
    if (/SELF_SIGNED|UNABLE_TO_(VERIFY|GET_ISSUER)/.test(code)) {
      return `The certificate of ${url} is not trusted: ${cause}. Name its CA's file in ${given.ca}.`;
    }
    return `No answer came from ${url}: ${cause}. Check the server, and ${given.url}.`;
  }

  private describeRefusal(request: string, status: number, { code, detail }: Problem): string {
    const { url, token, given } = this.connection;
    if (status === 401) {
      return token
        ? `${url} refused the token. Give one that it accepts in ${given.token}.`
        : `${url} needs a token. Give it in ${given.token}.`;
    }
    if (detail !== undefined && code !== 'unknown-route') return detail;
    const fix =
      status === 403
        ? `Give a token that may do this in ${given.token}`
        : status >= 500
          ? "See that server's log, and try again"
          : `Check ${given.url}`;
    return `${url} answered ${status} to ${request}. ${fix}.`;
  }
}

export function unlessMissing<Result>(request: Promise<Result>): Promise<Result | undefined> {
  return request.catch((error: unknown) => {
    if (isMissing(error)) return undefined;
    throw error;
  });
}

/** Whether asking again later may work. */
export function isOutage(error: unknown): boolean {
  return error instanceof Unreachable || (error instanceof Refused && error.status >= 500);
}

export function isMissing(error: unknown): boolean {
  return error instanceof Refused && /^unknown-(?!route$)/.test(error.problem.code ?? '');
}

function problemOf({ type, bytes }: Reply): Problem {
  try {
    return type.startsWith('application/problem+json')
      ? { ...(JSON.parse(bytes.toString()) as Problem) }
      : {};
  } catch {
    return {};
  }
}
