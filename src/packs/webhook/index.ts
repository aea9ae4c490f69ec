import { randomUUID } from 'node:crypto';
import { setMaxListeners } from 'node:events';
import { LRUCache } from 'lru-cache';
import { GatewayError } from '../../sdk';
import { withDeadline } from '../../sdk/deadline';
import { RunningPack } from '../../sdk/pack';
import {
  type BuiltInPack,
  type Delivery,
  type HookAnswer,
  HookRefusal,
  type Hooks,
  type PackContext,
} from '../built-in-pack';
import { rawJsonOf } from '../content';
import { eventKey } from '../event-key';
import { queryOf } from './fields';
import { checkMethod, checkProof, type Hook, idAt } from './hook';
import { HookTable } from './hook-table';
import { deliveryIdOf, readMessage } from './message';
import { awaitReply, REPLY } from './reply';

/** GitHub hangs up after ten seconds, and the sender should hear that it has to try again. */
const STORE_TIMEOUT_MS = 8000;
const SECRET_CHECK_MS = 2000;
/** Whoever can reach a hook can have it refuse, so the log has each kind of refusal only this often. */
const LOG_EVERY_MS = 10_000;

export function create(context: PackContext): BuiltInPack {
  const pack = new WebhookPack(context);
  return { start: () => pack.start(), stop: () => pack.stop(), hooks: pack };
}

class WebhookPack implements Hooks {
  readonly methods: string[];
  private readonly table: HookTable;
  private readonly pack: RunningPack;
  private readonly releasing = new AbortController();
  private readonly logged = new LRUCache<string, true>({ max: 1000, ttl: LOG_EVERY_MS });
  private faults: string | undefined;
  private checks: NodeJS.Timeout | undefined;

  constructor(private readonly context: PackContext) {
    this.table = new HookTable(context);
    const listed = Array.from(this.table.listed.values(), ({ written }) => written);
    const methods = listed.flatMap(({ sender, methods = [] }) => [
      ...(methods as string[]),
      ...(sender === 'cloudevents' ? ['OPTIONS'] : []),
    ]);
    this.methods = [...new Set(methods)].filter((method) => method !== 'POST');
    const replies = listed.some(({ reply }) => reply !== undefined);
    const commands = replies ? { Reply: REPLY } : undefined;
    this.pack = new RunningPack({ ...context.connection, name: 'Webhook', events: ['*'], commands });
    setMaxListeners(0, this.releasing.signal);
  }

  start(): Promise<void> {
    this.checkSecrets();
    if (this.table.listed.size > 0)
      this.checks = setInterval(() => this.checkSecrets(), SECRET_CHECK_MS).unref();
    return this.pack.start();
  }

  stop(): Promise<void> {
    clearInterval(this.checks);
    this.release();
    return this.pack.stop();
  }

  release(): void {
    this.releasing.abort();
  }

  needsNoToken(name: string, method: string): boolean {
    return this.isValidation(name, method) || this.table.isSigned(name);
  }

  refused(name: string, { status, code, detail }: { status: number; code: string; detail: string }): string {
    const label = this.table.labelOf(name);
    const kind = `${label} ${code}`;
    if (!this.logged.has(kind)) {
      this.logged.set(kind, true);
      this.context.logger.warn(
        { hook: name.slice(0, 200), status, code },
        `Webhook: A delivery was refused. ${detail}`,
      );
    }
    return label;
  }

  async receive(delivery: Delivery): Promise<HookAnswer> {
    const { name, method } = delivery;
    const hook = this.hookNamed(name);
    const { sender, config } = hook;
    if (this.isValidation(name, method)) return validationAnswer(hook, delivery);
    checkMethod(hook, delivery);
    checkProof(hook, { ...delivery, publicUrl: this.context.settings.publicUrl });

    const message = readMessage(delivery);
    const handshake = sender.handshake?.(message.body);
    if (handshake) return handshake;
    const query = queryOf(delivery.url);
    if (config?.sender === 'cloudevents') query.delete('access_token');

    const path = config?.id ?? sender.id;
    const ownId = path && idAt(path, delivery, { body: message.body, query });
    const id = ownId
      ? [path.replace(/^headers\./, ''), ownId]
      : config?.id
        ? undefined
        : deliveryIdOf(message);
    // GitHub gives one id to an event's deliveries to several hooks.
    const key = id ? eventKey(name, ...id) : randomUUID();
    const eventId = await this.store(name, key, {
      body: rawJsonOf(message.body),
      bodyEncoding: message.bodyEncoding,
      headers: rawJsonOf(message.headers),
      query: rawJsonOf(query),
      method: config && method,
      // A redelivery has the same key, and so gets the same reply.
      replyTo: config?.reply && key,
    });

    const holds = [this.releasing.signal, delivery.signal];
    const reply =
      config?.reply && eventId
        ? await withDeadline(holds, config.reply, (signal) =>
            awaitReply(this.pack, key, eventId, signal),
          ).catch(() => undefined)
        : undefined;
    const stored = {
      status: 202,
      headers: { 'content-type': 'application/json' },
      body: JSON.stringify({ id: eventId }),
    };
    return reply ?? sender.accepted ?? stored;
  }

  private hookNamed(name: string): Hook {
    try {
      return this.table.get(name);
    } catch {
      this.checkSecrets();
      throw new HookRefusal(503, 'no-secret', "The hook lacks its secret. The pack's status says which.");
    }
  }

  /** A sender of CloudEvents asks by OPTIONS, with no token, whether it may deliver. */
  private isValidation(name: string, method: string): boolean {
    return method === 'OPTIONS' && this.table.listed.get(name)?.written.sender === 'cloudevents';
  }

  private async store(name: string, idempotencyKey: string, payload: object): Promise<string | undefined> {
    const options = { idempotencyKey, signal: AbortSignal.timeout(STORE_TIMEOUT_MS) };
    const { id } = await this.pack.send(name, payload, options).catch((err: unknown) => {
      if (err instanceof GatewayError && err.status === 413) {
        throw new HookRefusal(413, 'too-large', 'The delivery is larger than an event may be.');
      }
      this.context.logger.warn({ err, hook: name }, 'Webhook: A delivery could not be stored');
      throw new HookRefusal(503, 'not-stored', 'The delivery could not be stored. Send it again shortly.');
    });
    return id;
  }

  private checkSecrets(): void {
    const faults = this.table.faults();
    if (faults === this.faults) return;
    this.faults = faults;
    if (faults === undefined) {
      this.pack.reportUp();
      return;
    }
    this.context.logger.warn(`Webhook: ${faults}`);
    this.pack.reportDown(faults);
  }
}

function validationAnswer({ config }: Hook, delivery: Delivery): HookAnswer {
  const origin = delivery.headers['webhook-request-origin'];
  const granted = origin && { 'webhook-allowed-origin': String(origin), 'webhook-allowed-rate': '*' };
  return { status: 200, headers: { allow: [...(config?.methods ?? []), 'OPTIONS'].join(', '), ...granted } };
}
