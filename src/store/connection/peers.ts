import { randomUUID } from 'node:crypto';
import { Client } from 'pg';
import { followSharedClock } from '../../clock';
import type { Changes } from '../ledger/changes';
import { postgresOptions } from './postgres-url';

/** A notification holds at most 8,000 bytes. The takes of any further packs find their actions by polling. */
const MOST_PACKS_NAMED = 10;
const HEARTBEAT_MS = 1000;
/** A process that has been silent for this long counts as gone. */
const SILENCE_MS = 3000;
const TIMEOUT_MS = 5000;

/** A `stalled` relay is running, but its calls fail or hang. */
type RelayState = 'delivering' | 'stalled';

interface Peer {
  id: string;
  relay?: RelayState | undefined;
}

/** Two releases exchange these during a rolling upgrade, so fields may only be added. */
type Message = Peer & Partial<Changes>;

/**
 * The other processes on one PostgreSQL database, heard through LISTEN and NOTIFY. Everything said here is a hint:
 * a process that hears nothing polls, and delivers the whole outbox itself.
 */
export class Peers {
  readonly id = randomUUID();
  /** Whether this process has read the clock that it shares with the others. */
  knowsClock: boolean;
  private readonly heard = new Map<string, Peer & { at: number }>();
  private readonly heartbeat: NodeJS.Timeout | undefined;
  private client: Client | undefined;
  private relay: RelayState | undefined;
  private unsent: Partial<Changes> | undefined;
  private sending: Promise<void> | undefined;
  private closed = false;
  private channel = '';

  /** Without a URL there are no others. */
  constructor(
    private readonly databaseUrl: string | undefined,
    private readonly onChanges: (changes: Changes) => void,
  ) {
    this.knowsClock = databaseUrl === undefined;
    if (databaseUrl === undefined) return;
    this.heartbeat = setInterval(() => this.send({}), HEARTBEAT_MS).unref();
    this.send({});
  }

  list(): Peer[] {
    const since = performance.now() - SILENCE_MS;
    for (const { id, at } of this.heard.values()) if (at < since) this.heard.delete(id);
    return [...this.heard.values()];
  }

  /** Call it after the commit. Inside, NOTIFY would lengthen the hold on the log's lock. */
  tell({ outbox, inputs = [], drained, packs }: Changes): void {
    const changes = { outbox: outbox || inputs.length > 0, drained, packs };
    if ((changes.outbox || drained || packs.length > 0) && this.list().length > 0) this.send(changes);
  }

  setRelay(state: RelayState | undefined): void {
    if (state === this.relay) return;
    this.relay = state;
    this.send({ outbox: true });
  }

  async close(): Promise<void> {
    this.closed = true;
    clearInterval(this.heartbeat);
    await this.sending;
    await this.client?.end();
  }

  /** What comes while a message is on its way shares the next one. */
  private send({ outbox, drained, packs = [] }: Partial<Changes>): void {
    const url = this.databaseUrl;
    if (url === undefined || this.closed) return;
    this.unsent = {
      outbox: outbox === true || this.unsent?.outbox,
      drained: drained === true || this.unsent?.drained,
      packs: [...(this.unsent?.packs ?? []), ...packs].slice(0, MOST_PACKS_NAMED),
    };
    this.sending ??= this.flush(url).finally(() => (this.sending = undefined));
  }

  private async flush(url: string): Promise<void> {
    try {
      const client = this.client ?? (await this.listen(url));
      while (this.unsent) {
        const message: Message = { id: this.id, relay: this.relay, ...this.unsent };
        this.unsent = undefined;
        const [sentAt, began] = [Date.now(), performance.now()];
        const { rows } = await client.query<{ time: Date }>(
          'select pg_notify($1, $2), clock_timestamp() as time',
          [this.channel, JSON.stringify(message)],
        );
        // A slow answer says little about when the database read its clock.
        if (!rows[0] || performance.now() - began > HEARTBEAT_MS) continue;
        followSharedClock(rows[0].time.getTime() - sentAt);
        this.knowsClock = true;
      }
    } catch {
      // The next heartbeat connects again.
      this.client?.connection.stream.destroy();
      this.client = undefined;
    }
  }

  private async listen(url: string): Promise<Client> {
    const client = new Client({
      ...postgresOptions(url),
      connectionTimeoutMillis: TIMEOUT_MS,
      query_timeout: TIMEOUT_MS,
    });
    this.client = client;
    client.on('error', () => undefined).on('notification', ({ payload }) => this.hear(payload));
    await client.connect();
    // Channels belong to the whole database, which may hold other installations in other schemas.
    const { rows } = await client.query<{ id: number }>("select 'log_state'::regclass::oid as id");
    this.channel = `catchflow_${rows[0]?.id}`;
    await client.query(`listen ${this.channel}`);
    return client;
  }

  private hear(payload: string | undefined): void {
    const { id, relay, outbox = false, drained = false, packs } = readMessage(payload);
    if (typeof id !== 'string' || id === this.id) return;
    // A newcomer need not wait for the next heartbeat to learn who is here.
    if (!this.list().some((peer) => peer.id === id)) this.send({});
    this.heard.set(id, { id, relay, at: performance.now() });
    this.onChanges({ outbox, drained, packs: Array.isArray(packs) ? packs : [] });
  }
}

/** Anyone with access to the database can notify the channel. */
function readMessage(payload = ''): Partial<Message> {
  try {
    return { ...(JSON.parse(payload) as object) };
  } catch {
    return {};
  }
}
