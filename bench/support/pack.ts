import { Agent, request } from 'node:http';
import { atEndOfFile } from '../../test/support/cleanup';
import type { Action } from '../../test/support/api';
import type { TestServer } from '../../test/support/server';

const sharedAgent = new Agent({ keepAlive: true });

/** The load shares the machine with the server, and `fetch` costs several times as much CPU as this. */
export function call(method: string, url: string, body?: unknown, agent = sharedAgent, headers = {}) {
  return new Promise<string>((resolve, reject) => {
    request(url, { method, agent, headers }, (response) => {
      let text = '';
      response.setEncoding('utf8').on('data', (chunk: string) => (text += chunk));
      response.on('end', () =>
        response.statusCode! < 300
          ? resolve(text)
          : reject(new Error(`${url} gave ${response.statusCode}: ${text}`)),
      );
    })
      .on('error', reject)
      .end(body === undefined ? undefined : JSON.stringify(body));
  });
}

/** A pack whose commands all carry an `id`, by which the benchmark awaits them. */
export class BenchPack {
  private readonly awaited = new Map<string, (action: Action) => void>();
  /** Packs are separate programs, so one's burst does not use up another's connections. */
  private readonly agent = new Agent({ keepAlive: true });
  private stopped = false;

  private constructor(readonly url: string) {}

  static async register(server: TestServer, name: string, takers: number) {
    const { path } = await server.api.registerPack(name);
    const pack = new BenchPack(`${server.url}${path}`);
    for (let count = 0; count < takers; count++) void pack.keepTaking();
    atEndOfFile(() => (pack.stopped = true));
    return pack;
  }

  send(event: string, payload: unknown) {
    return this.post(`${this.url}/events`, { event, payload });
  }

  answer({ links, input }: Action, event: string) {
    const { href } = links.find(({ rel }) => rel.endsWith('actionResult'))!;
    return this.post(href, { event, payload: input });
  }

  /** Gives the command with this id that `cause` leads to, and the time between the two. */
  async commandAfter(id: string, cause: () => Promise<unknown>) {
    const began = performance.now();
    const taken = new Promise<Action>((resolve) => this.awaited.set(id, resolve));
    const timed = taken.then((action) => ({ action, milliseconds: performance.now() - began }));
    await cause();
    return timed;
  }

  private post(url: string, body?: unknown) {
    return call('POST', url, body, this.agent);
  }

  private async keepTaking() {
    while (!this.stopped) {
      const text = await this.post(`${this.url}/actions/take?wait=20`).catch((error) => {
        if (!this.stopped) throw error;
      });
      if (!text) continue;
      const action = JSON.parse(text) as Action & { input: { id: string } };
      this.awaited.get(action.input.id)!(action);
      this.awaited.delete(action.input.id);
    }
  }
}
