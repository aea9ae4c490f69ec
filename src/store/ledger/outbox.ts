import type { Delivery, Input } from '../../engine/input';
import type { Log, Outbox } from '../../ledger/ledger';
import type { RunRecord } from '../../ledger/records';
import { RowCache } from '../commits/row-cache';
import type { Session } from '../commits/session';
import { statement } from '../commits/statement';
import type { OwnChanges } from './changes';
import { decode, keyOf } from '../keys';
import type { OutboxKind, Tables } from '../schema';

export function toDelivery(id: number, data: string): Delivery {
  return { ...decode<Delivery>(data), id };
}

type Row = Pick<Tables['outbox'], 'run_id' | 'data'> & { id: number };

export class SqlOutbox implements Outbox {
  /** The key of the flow of each row that this transaction has added. */
  readonly added: string[] = [];
  private readonly byRun: RowCache<string, Row, Row[]>;
  /** The runs with rows whose ids only the database knows. */
  private readonly addedTo = new Set<string>();

  constructor(
    private readonly session: Session,
    private readonly log: Log,
    private readonly changes: OwnChanges,
  ) {
    this.byRun = new RowCache(session, {
      select: (list, ids) => statement(`select id, run_id, data from outbox where run_id in ${list}`, ...ids),
      keyOf: (row) => row.run_id,
      toValue: (rows) => rows,
    });
  }

  start(run: RunRecord, notBefore = 0): Promise<void> {
    return this.add(run, 'start', run.seed.clock.position, notBefore, null);
  }

  send(run: Pick<RunRecord, 'id' | 'flow'>, input: Input, payload?: string): Promise<void> {
    // What answers a wait is for a run that has a workflow. Anything else may be for one that has yet to start.
    return this.add(run, 'input', input.position, 0, JSON.stringify({ ...input, payload }), 'wait' in input);
  }

  prefetch(runId: string): Promise<unknown> {
    return this.byRun.get(runId);
  }

  async drain(runId: string): Promise<Delivery[]> {
    const rows = this.addedTo.delete(runId)
      ? await this.session.select<Row>(statement('select id, data from outbox where run_id = ?', runId))
      : await this.byRun.get(runId);
    this.byRun.set(runId, []);
    if (rows.length === 0) return [];
    this.session.writes.delete('outbox', { run_id: runId }, { subject: runId });
    this.changes.drained = true;
    return rows
      .flatMap(({ id, data }) => (data === null ? [] : [toDelivery(id, data)]))
      .sort((a, b) => a.id - b.id);
  }

  /**
   * How many rows are due, by the key of their flow. Paced laps are left out, or a runaway would in time have all of
   * its flow's events refused.
   */
  async sizes(includeOwn: boolean): Promise<Map<string, number>> {
    const text = 'select flow_key, count(*) as count from outbox where not_before <= ? group by flow_key';
    const count = statement(text, this.log.head.time);
    const rows = await this.session[includeOwn ? 'select' : 'read']<{ flow_key: string; count: number }>(
      count,
    );
    return new Map(rows.map((row) => [row.flow_key, row.count]));
  }

  private add(
    run: Pick<RunRecord, 'id' | 'flow'>,
    kind: OutboxKind,
    position: number,
    notBefore: number,
    data: string | null,
    canBeSignalled = false,
  ): Promise<void> {
    const { changes } = this;
    const flowKey = keyOf(run.flow);
    const take = (rows: Row[]): void => {
      for (const row of rows)
        changes.inputs.push({ runId: row.run_id, delivery: toDelivery(row.id, row.data ?? '') });
    };
    this.session.writes.insert(
      'outbox',
      {
        run_id: run.id,
        flow_key: flowKey,
        kind,
        position,
        created_at: this.log.head.time,
        not_before: notBefore,
        data,
      },
      { subject: run.id, returning: canBeSignalled ? { columns: 'id, run_id, data', take } : undefined },
    );
    this.addedTo.add(run.id);
    this.added.push(flowKey);
    changes.outbox ||= !canBeSignalled;
    return Promise.resolve();
  }
}
