import { randomUUID } from 'node:crypto';
import { once } from 'node:events';
import type { IncomingMessage, ServerResponse } from 'node:http';
import type { AddressInfo } from 'node:net';
import { text } from 'node:stream/consumers';
import { type WebSocket, WebSocketServer } from 'ws';
import { atEndOfFile } from '../support/cleanup';
import { eventually } from '../support/eventually';
import { serveOnLoopback } from '../support/loopback';

type Args = Record<string, string>;
type Fault = (response: ServerResponse) => unknown;

const BOT_TOKEN = 'xoxb-stand-in';
const APP_TOKEN = 'xapp-stand-in';

const USERS: Record<string, object> = {
  U1: {
    id: 'U1',
    name: 'ada',
    profile: { email: 'ada@example.com', title: 'Analyst', first_name: 'Ada', last_name: 'L' },
  },
  U2: { id: 'U2', name: 'guest', profile: {} },
};

/** Slack's Web API and Socket Mode, as far as the pack uses them. */
export class SlackStandIn {
  readonly calls: { method: string; args: Args }[] = [];
  readonly acknowledged = new Set<string>();
  /** Every connection so far, the newest last. */
  readonly sockets: WebSocket[] = [];
  env: Record<string, string> = {};
  private readonly faults = new Map<string, Fault[]>();
  socketUrl = '';

  async start() {
    const sockets = new WebSocketServer({ host: '127.0.0.1', port: 0 });
    await once(sockets, 'listening');
    sockets.on('connection', (socket) => {
      this.sockets.push(socket);
      socket.on('error', () => undefined);
      socket.on('message', (data: Buffer) => this.acknowledged.add(JSON.parse(data.toString()).envelope_id));
      socket.send(JSON.stringify({ type: 'hello', num_connections: sockets.clients.size }));
    });
    atEndOfFile(() => sockets.close());
    this.socketUrl = `ws://127.0.0.1:${(sockets.address() as AddressInfo).port}/link`;
    const { url } = await serveOnLoopback((...exchange) => void this.serve(...exchange));
    this.env = {
      CATCHFLOW_SLACK_API_URL: `${url}/api`,
      CATCHFLOW_SLACK_BOT_TOKEN: BOT_TOKEN,
      CATCHFLOW_SLACK_APP_TOKEN: APP_TOKEN,
    };
    return this;
  }

  /** The next calls of `method` get these answers, one each. */
  fail(method: string, ...faults: Fault[]) {
    this.faults.set(method, faults);
  }

  callsOf(method: string) {
    return this.calls.filter((call) => call.method === method).map(({ args }) => args);
  }

  /** Gives the envelope's id. */
  push(type: string, payload: object, more: object = {}) {
    const envelope = { envelope_id: randomUUID(), type, payload, accepts_response_payload: false, ...more };
    this.sockets.at(-1)!.send(JSON.stringify(envelope));
    return envelope.envelope_id;
  }

  pushEvent(event: object, id = `Ev${randomUUID()}`, attempt = 0) {
    const retry = { retry_attempt: attempt, retry_reason: attempt > 0 ? 'timeout' : '' };
    return this.push('events_api', { type: 'event_callback', team_id: 'T1', event_id: id, event }, retry);
  }

  untilAcknowledged(envelope: string) {
    return eventually(() => this.acknowledged.has(envelope));
  }

  private async serve(request: IncomingMessage, response: ServerResponse) {
    const method = request.url!.replace('/api/', '');
    const args = Object.fromEntries(new URLSearchParams(await text(request)));
    this.calls.push({ method, args });
    const fault = this.faults.get(method)?.shift();
    if (fault) return fault(response);
    const token = method === 'apps.connections.open' ? APP_TOKEN : BOT_TOKEN;
    const answer =
      request.headers.authorization === `Bearer ${token}` ? this.answer(method, args) : 'invalid_auth';
    const body = typeof answer === 'string' ? { ok: false, error: answer } : { ok: true, ...answer };
    return response.writeHead(200, { 'content-type': 'application/json' }).end(JSON.stringify(body));
  }

  /** A string is an error's code. */
  private answer(method: string, { user = '', channel, cursor }: Args): object | string {
    switch (method) {
      case 'apps.connections.open':
        return { url: this.socketUrl };
      case 'auth.test':
        return { user_id: 'UBOT', bot_id: 'BBOT' };
      case 'users.info':
        return user in USERS ? { user: USERS[user] } : 'user_not_found';
      case 'chat.postMessage':
        return channel === 'C1' ? { channel, ts: '1700000099.000100' } : 'channel_not_found';
      case 'conversations.list':
        return cursor
          ? {
              channels: [{ id: 'C2', name: 'releases', topic: { value: 'Ship it' } }],
              response_metadata: { next_cursor: '' },
            }
          : { channels: [{ id: 'C1', name: 'general' }], response_metadata: { next_cursor: 'page2' } };
      default:
        return 'unknown_method';
    }
  }
}
