import { Agent } from 'node:https';
import { type JsonValue, parseJson, stringifyJson } from '../template/json';
import { unlessAborted, withDeadline } from './deadline';
import { GatewayError } from './gateway-error';
import { nodeFetch } from './node-fetch';
import type { Registration } from './registration';
import { MAX_INPUT_DEPTH } from './schema';
import type { Fetch, PackOptions, SentEvent } from './types';

export interface Action {
  command: string;
  inputJson: string;
  resultPath: string;
}

interface Post {
  body?: string;
  key?: string;
  signal: AbortSignal;
}

interface Linked {
  links?: { href: string; rel: string }[];
}

interface PackPaths {
  events: string;
  take: string;
}

/** Longer than any take is held. */
const REQUEST_TIMEOUT_MS = 35_000;
const PACKS = '/v1/packs';

/** Flyte's wire protocol, one attempt a call. It registers when it has not yet, and again after a 404. */
export class Client {
  readonly url: string;
  private readonly fetch: Fetch;
  private readonly token: PackOptions['token'];
  private paths?: PackPaths;

  constructor(
    private readonly registration: Registration,
    { url, token, ca, fetch }: PackOptions,
  ) {
    const { CATCHFLOW_URL, FLYTE_API, CATCHFLOW_API_TOKEN } = process.env;
    this.url = baseOf(url ?? (CATCHFLOW_URL || FLYTE_API || 'http://127.0.0.1:8080'));
    this.token = token ?? CATCHFLOW_API_TOKEN;
    const trustsOwnCa = ca !== undefined && this.url.startsWith('https:');
    this.fetch = fetch ?? nodeFetch(trustsOwnCa ? { agent: new Agent({ ca, keepAlive: true }) } : {});
  }

  async register(signal: AbortSignal): Promise<PackPaths> {
    const attempt = (): Promise<string> => this.post(PACKS, { body: this.registration.toJson(), signal });
    const pack = await attempt().catch((error: unknown) => {
      if (error instanceof GatewayError && error.status === 413 && this.registration.dropSchemas())
        return attempt();
      throw error;
    });
    this.paths = { events: this.follow(pack, 'event'), take: this.follow(pack, 'takeAction') };
    return this.paths;
  }

  async sendEvent(body: string, key: string, signal: AbortSignal): Promise<SentEvent> {
    const answer = await this.postAsPack(({ events }) => events, { body, key, signal });
    return { id: fieldsOf<SentEvent>(answer).id };
  }

  /** Only Catchflow has this route. */
  async sendEvents(body: string, signal: AbortSignal): Promise<void> {
    await this.postAsPack(({ events }) => `${events}/batch`, { body, signal });
  }

  /** For the Webhook pack. Gives empty text if no reply came while the request was held. */
  awaitReply(to: string, after: string, signal: AbortSignal): Promise<string> {
    const path = `replies/${encodeURIComponent(to)}?after=${after}`;
    return this.postAsPack(({ events }) => events.replace(/events$/, path), { signal });
  }

  async sendResult({ resultPath }: Action, body: string, signal: AbortSignal): Promise<void> {
    await this.postAsPack(() => resultPath, { body, signal });
  }

  async take(key: string, waitSeconds: number, signal: AbortSignal): Promise<Action | undefined> {
    const text = await this.postAsPack(({ take }) => `${take}?wait=${waitSeconds}`, { key, signal });
    if (text === '') return undefined;
    const resultPath = this.follow(text, 'actionResult');
    const action = parseJson(text, { maxDepth: MAX_INPUT_DEPTH }) as Map<string, JsonValue>;
    const inputJson = stringifyJson(action.get('input') ?? null);
    return { command: action.get('command') as string, inputJson, resultPath };
  }

  private async postAsPack(pathOf: (paths: PackPaths) => string, post: Post): Promise<string> {
    try {
      return await this.post(pathOf(this.paths ?? (await this.register(post.signal))), post);
    } catch (error) {
      if (!(error instanceof GatewayError && error.status === 404)) throw error;
      return this.post(pathOf(await this.register(post.signal)), post);
    }
  }

  private post(path: string, { body, key, signal: parent }: Post): Promise<string> {
    return withDeadline([parent], REQUEST_TIMEOUT_MS, async (signal) => {
      const token =
        typeof this.token === 'function'
          ? await unlessAborted(signal, Promise.resolve(this.token()))
          : this.token;
      const headers = {
        'content-type': 'application/json',
        ...(key !== undefined && { 'idempotency-key': key }),
        ...(token && { authorization: `Bearer ${token.trim()}` }),
      };
      const response = await this.fetch(this.url + path, { method: 'POST', headers, body, signal });
      const text = await response.text();
      if (response.status < 300) return text;
      throw new GatewayError(response.status, describeRefusal(this.url + path, response.status, text));
    });
  }

  /** Only a link's path is used: behind a proxy its scheme or host may be wrong, and the token must not go there. */
  private follow(answer: string, rel: string): string {
    const href = fieldsOf<Linked>(answer).links?.find((link) => link.rel.endsWith(rel))?.href;
    if (href?.includes(`${PACKS}/`)) return href.slice(href.indexOf(`${PACKS}/`));
    throw new GatewayError(200, `${this.url} does not answer like Catchflow or Flyte. Check the pack's url.`);
  }
}

function baseOf(url: string): string {
  if (!/^https?:\/\//i.test(url) || !URL.canParse(url)) {
    throw new TypeError("The server's URL must begin with http:// or https://, like http://127.0.0.1:8080.");
  }
  const { origin, pathname } = new URL(url);
  return origin + pathname.replace(/(\/v1)?\/?$/, '');
}

function fieldsOf<Fields>(json: string): Partial<Fields> {
  try {
    return (JSON.parse(json) as Fields | null) ?? {};
  } catch {
    return {};
  }
}

function describeRefusal(url: string, status: number, body: string): string {
  const { detail } = fieldsOf<{ detail: string }>(body);
  const fix =
    status === 401 ? 'Give the pack a token that the server accepts, in CATCHFLOW_API_TOKEN.' : undefined;
  return [`POST ${url} gave ${status}.`, detail, fix].filter(Boolean).join(' ');
}
