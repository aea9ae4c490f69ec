import type { Delivery, Input } from '../../engine/input';
import type { Log, Outbox } from '../../ledger/ledger';
import type { RunRecord } from '../../ledger/records';
import type { Changes } from './changes';
import { decode, keyOf } from '../keys';
import type { Database, OutboxKind } from '../schema';

export function toDelivery(id: number, data: string): Delivery {
  return { ...decode<Delivery>(data), id };
}

export class SqlOutbox implements Outbox {
  /** How many rows this transaction has added. */
  added = 0;

  constructor(
    private readonly database: Database,
    private readonly log: Log,
    private readonly changes: Changes,
  ) {}

  start(run: RunRecord, notBefore = 0): Promise<void> {
    return this.add(run, 'start', run.seed.clock.position, notBefore, null);
  }

  send(run: Pick<RunRecord, 'id' | 'flow'>, input: Input, payload?: string): Promise<void> {
    return this.add(run, 'input', input.position, 0, JSON.stringify({ ...input, payload }));
  }

  async drain(runId: string): Promise<Delivery[]> {
    const rows = await this.database
      .deleteFrom('outbox')
      .where('run_id', '=', runId)
      .returning(['id', 'data'])
      .execute();
    // Later actions of this flow may have been waiting their turn behind these rows, and so may later starts.
    if (rows.length > 0) this.changes.actions = true;
    if (rows.some((row) => row.data === null)) this.changes.outbox = true;
    return rows
      .flatMap(({ id, data }) => (data === null ? [] : [toDelivery(id, data)]))
      .sort((a, b) => a.id - b.id);
  }

  /** The rows that are due. Paced laps are left out, or one flow's runaway would in time have all events refused. */
  async size(): Promise<number> {
    const { count } = await this.database
      .selectFrom('outbox')
      .select((select) => select.fn.countAll<number>().as('count'))
      .where('not_before', '<=', this.log.head.time)
      .executeTakeFirstOrThrow();
    return count;
  }

  private async add(
    run: Pick<RunRecord, 'id' | 'flow'>,
    kind: OutboxKind,
    position: number,
    notBefore: number,
    data: string | null,
  ): Promise<void> {
    await this.database
      .insertInto('outbox')
      .values({
        run_id: run.id,
        flow_key: keyOf(run.flow),
        kind,
        position,
        created_at: this.log.head.time,
        not_before: notBefore,
        data,
      })
      .execute();
    this.added++;
    this.changes.outbox = true;
  }
}
