import { eventually } from './eventually';

type Headers = Record<string, string>;

export interface Link {
  href: string;
  rel: string;
}

export interface Action {
  command: string;
  input: unknown;
  links: Link[];
}

export interface Run {
  id: string;
  status: string;
  [field: string]: unknown;
}

function follow(links: Link[], word: string) {
  const link = links.find(({ rel }) => rel.endsWith(word));
  if (!link) throw new Error(`No link ends with ${word}: ${JSON.stringify(links)}`);
  return link.href;
}

/** A small client of the HTTP API. Each method but `request` throws unless it gets the status of success. */
export class Api {
  constructor(readonly url: string) {}

  /** A string or bytes are sent as they are, and any other body as JSON. `path` may be a whole URL. */
  async request(method: string, path: string, body?: unknown, headers: Headers = {}) {
    const raw = body === undefined || typeof body === 'string' || ArrayBuffer.isView(body);
    const response = await fetch(new URL(path, this.url), {
      method,
      headers: raw ? headers : { 'content-type': 'application/json', ...headers },
      body: raw ? (body as string | undefined) : JSON.stringify(body),
    });
    const text = await response.text();
    const isJson = text !== '' && response.headers.get('content-type')?.includes('json');
    return {
      status: response.status,
      headers: response.headers,
      text,
      json: isJson ? JSON.parse(text) : undefined,
    };
  }

  async expectStatus(statuses: number[], ...request: Parameters<Api['request']>) {
    const response = await this.request(...request);
    if (statuses.includes(response.status)) return response;
    throw new Error(
      `${request[0]} ${request[1]} gave ${response.status}, not ${statuses.join(' or ')}: ${response.text}`,
    );
  }

  async get(path: string) {
    return (await this.expectStatus([200], 'GET', path)).json;
  }

  async registerPack(name: string, { commands = [] as string[], labels = {} } = {}) {
    const definition = { name, labels, commands: commands.map((command) => ({ name: command, events: [] })) };
    const { json } = await this.expectStatus([201], 'POST', '/v1/packs', definition);
    return new Pack(this, json.id);
  }

  /** Takes YAML or JSON text, or an object. */
  async uploadFlow(flow: string | object) {
    const headers: Headers = typeof flow === 'string' ? { 'content-type': 'application/x-yaml' } : {};
    return (await this.expectStatus([201], 'POST', '/v1/flows', flow, headers)).json;
  }

  getRun(id: string): Promise<Run> {
    return this.get(`/v1/runs/${encodeURIComponent(id)}`);
  }

  async listRuns(query: Record<string, string> = {}): Promise<Run[]> {
    return (await this.get(`/v1/runs?${new URLSearchParams(query)}`)).runs;
  }

  runWithStatus(id: string, status: string) {
    return eventually(async () => {
      const run = await this.getRun(id);
      expect(run).toMatchObject({ status });
      return run;
    });
  }
}

export class Pack {
  readonly path: string;

  constructor(
    private readonly api: Api,
    readonly id: string,
  ) {
    this.path = `/v1/packs/${encodeURIComponent(id)}`;
  }

  /** Gives the event's id. */
  async send(event: string, payload: unknown = {}, headers: Headers = {}): Promise<string> {
    return (await this.api.expectStatus([202], 'POST', `${this.path}/events`, { event, payload }, headers))
      .json.id;
  }

  /** One take, held for up to `wait` seconds. */
  async tryTake({ wait = 0, headers = {} } = {}): Promise<Action | undefined> {
    const path = `${this.path}/actions/take?wait=${wait}`;
    return (await this.api.expectStatus([200, 204], 'POST', path, undefined, headers)).json;
  }

  /** Takes until there is an action. */
  async take({ timeoutMs = 60_000 } = {}): Promise<Action> {
    for (const deadline = Date.now() + timeoutMs; Date.now() < deadline;) {
      const action = await this.tryTake({ wait: 2 });
      if (action) return action;
    }
    throw new Error(`No action came for ${this.id} in ${timeoutMs} ms.`);
  }

  async answer(action: Action, event: string, payload: unknown = {}) {
    await this.api.expectStatus([202], 'POST', follow(action.links, 'actionResult'), { event, payload });
  }
}
