import type { FlowVersion } from '../ledger/records';
import * as rules from '../rules';
import type { LogTransaction } from '../store';
import { Backlog } from './backlog';
import type { Masking } from './control/masking';
import type { ServiceOptions, StoredEnvironment, Transactions } from './transactions';

export interface KeyedEvent {
  event: rules.IncomingEvent;
  /** Its `Idempotency-Key`. */
  key?: string | undefined;
}

/** Takes in new work: events, results and starts. */
export class Intake {
  private readonly backlog: Backlog;

  constructor(
    private readonly transactions: Transactions,
    private readonly masking: Masking,
    private readonly options: ServiceOptions,
  ) {
    this.backlog = new Backlog(options.settings.maxBacklog);
  }

  /** In order, and all or none. */
  acceptEvents(packId: string, events: KeyedEvent[]): Promise<{ id: string }[]> {
    const caller = ['event', packId];
    const prefetch = (ledger: LogTransaction): Promise<unknown>[] =>
      events.flatMap(({ event, key }) => [
        ...(key === undefined ? [] : [ledger.idempotencyKeys.prefetch([...caller, key])]),
        ...this.prefetchWaits(ledger, packId, event),
      ]);
    return this.transactions.run(
      async (env) => {
        const pack = await this.transactions.sender(env, packId);
        // A refusal must come before the first change.
        for (const { event, key } of events) {
          if ((await this.recall(env, caller, key)) !== undefined) continue;
          const versions = env.flows.triggeredBy({ packName: pack.name, name: event.name });
          await this.backlog.check(env.ledger, versions, ({ flow }) =>
            rules.fitsTrigger(env, flow, pack, event),
          );
        }
        const accepted: { id: string }[] = [];
        for (const { event, key } of events) {
          const accept = async (): Promise<string> =>
            String(
              (await rules.acceptEvent(env, pack, await this.masking.redactEvent(env.ledger, pack, event)))
                .position,
            );
          accepted.push(await this.once(env, caller, key, accept));
        }
        return accepted;
      },
      { prefetch },
    );
  }

  acceptResult(packId: string, actionId: string, event: rules.IncomingEvent): Promise<void> {
    const prefetch = (ledger: LogTransaction): Promise<unknown>[] => [
      ledger.actions.prefetch(actionId),
      ledger.runs.prefetchOfAction(actionId),
      ...this.prefetchWaits(ledger, packId, event),
    ];
    return this.transactions.run(
      async (env) => {
        const pack = await this.transactions.sender(env, packId);
        await rules.acceptResult(env, pack, actionId, event, (result, action) =>
          this.masking.redactEvent(env.ledger, pack, result, action),
        );
      },
      { prefetch },
    );
  }

  /** `input` is JSON text. */
  startRun(flow: string, input: string | undefined, key?: string): Promise<{ id: string }> {
    return this.transactions.run((env) =>
      this.once(env, ['start', flow], key, async () => {
        await this.requireRoom(env, env.flows.named(flow));
        return (await rules.startRun(env, flow, input)).id;
      }),
    );
  }

  /** Throws a `Refusal` if the flow's backlog is full. */
  private requireRoom({ ledger }: StoredEnvironment, version: FlowVersion | undefined): Promise<void> {
    return this.backlog.check(ledger, version ? [version] : [], () => Promise.resolve(true));
  }

  /** Under a key that was used within the window, gives the id of that time and does nothing. */
  async once(
    env: StoredEnvironment,
    caller: string[],
    key: string | undefined,
    act: () => Promise<string>,
  ): Promise<{ id: string }> {
    const earlier = await this.recall(env, caller, key);
    if (earlier !== undefined) return { id: earlier };
    const id = await this.backlog.counting(env.ledger, act);
    if (key !== undefined) await env.ledger.idempotencyKeys.remember([...caller, key], id, env.now());
    return { id };
  }

  private recall(
    env: StoredEnvironment,
    caller: string[],
    key: string | undefined,
  ): Promise<string | undefined> | undefined {
    const since = env.now() - this.options.settings.idempotencyWindowMs;
    return key === undefined ? undefined : env.ledger.idempotencyKeys.recall([...caller, key], since);
  }

  private prefetchWaits(
    ledger: LogTransaction,
    packId: string,
    event: rules.IncomingEvent,
  ): Promise<unknown>[] {
    const { catalog } = this.transactions;
    const pack = catalog.cachedPack(packId);
    return pack ? ledger.waits.prefetch(rules.waitKeysOf(catalog.flows, pack, event)) : [];
  }
}
