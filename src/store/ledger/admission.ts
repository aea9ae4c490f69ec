import type { Flow } from '../../engine/flow';
import {
  NEVER,
  reviewAlarms,
  type Admission,
  type Alarm,
  type AlarmName,
  type Pause,
  type RunQueue,
} from '../../ledger/admission';
import type { LogEntry, RunRecord } from '../../ledger/records';
import { decode, keyOf } from '../keys';
import type { Database } from '../schema';
import type { LogTransaction } from './transaction';

const nameOf = ({ type, flow, key = '' }: AlarmName | RunQueue): string => keyOf(type, flow, key);

export function toAlarm<Type extends Alarm['type']>(row: { due: number; data: string }): Alarm<Type> {
  return { ...decode<Alarm<Type>>(row.data), due: row.due };
}

export async function listPauses(database: Database): Promise<Pause[]> {
  const rows = await database.selectFrom('pauses').select('data').execute();
  return rows.map(({ data }) => decode<Pause>(data));
}

export class SqlAdmission implements Admission {
  constructor(private readonly transaction: LogTransaction) {}

  private get database(): Database {
    return this.transaction.database;
  }

  async withKey(flow: string, key: string, status: 'running' | 'queued', most: number): Promise<RunRecord[]> {
    const rows = await this.database
      .selectFrom('runs')
      .select('data')
      .where('concurrency_key', '=', keyOf(flow, key))
      .where('status', '=', status)
      .orderBy('seq')
      .limit(most)
      .execute();
    return rows.map(({ data }) => decode<RunRecord>(data));
  }

  async enqueue(queue: RunQueue, runId: string): Promise<void> {
    await this.database
      .insertInto('queued_runs')
      .values({ run_id: runId, queue_key: nameOf(queue) })
      .execute();
  }

  async dequeue(runId: string): Promise<void> {
    await this.database.deleteFrom('queued_runs').where('run_id', '=', runId).execute();
  }

  async front(queue: RunQueue, most: number): Promise<string[]> {
    const rows = await this.database
      .selectFrom('queued_runs')
      .select('run_id')
      .where('queue_key', '=', nameOf(queue))
      .orderBy('seq')
      .limit(most)
      .execute();
    return rows.map((row) => row.run_id);
  }

  async length(queue: RunQueue): Promise<number> {
    const { count } = await this.database
      .selectFrom('queued_runs')
      .select((select) => select.fn.countAll<number>().as('count'))
      .where('queue_key', '=', nameOf(queue))
      .executeTakeFirstOrThrow();
    return count;
  }

  async countStart(flow: string, key: string, time: number, until: number): Promise<void> {
    const row = { key: keyOf(flow, key), time, expires_at: until };
    await this.database.insertInto('throttle_starts').values(row).execute();
  }

  async startTime(flow: string, key: string, nth: number): Promise<number | undefined> {
    const row = await this.database
      .selectFrom('throttle_starts')
      .select('time')
      .where('key', '=', keyOf(flow, key))
      .orderBy('time', 'desc')
      .limit(1)
      .offset(nth - 1)
      .executeTakeFirst();
    return row?.time;
  }

  async gather(flow: string, key: string, entry: LogEntry): Promise<void> {
    const row = { batch_key: keyOf(flow, key), position: entry.position, data: JSON.stringify(entry) };
    await this.database.insertInto('gathered_events').values(row).execute();
  }

  async takeGathered(flow: string, key: string): Promise<LogEntry[]> {
    const rows = await this.database
      .deleteFrom('gathered_events')
      .where('batch_key', '=', keyOf(flow, key))
      .returning('data')
      .execute();
    return rows.map(({ data }) => decode<LogEntry>(data)).sort((a, b) => a.position - b.position);
  }

  async alarm<Type extends Alarm['type']>(name: AlarmName<Type>): Promise<Alarm<Type> | undefined> {
    const row = await this.database
      .selectFrom('alarms')
      .select(['due', 'data'])
      .where('key', '=', nameOf(name))
      .executeTakeFirst();
    return row && toAlarm<Type>(row);
  }

  async setAlarm(alarm: Alarm): Promise<void> {
    const columns = { due: alarm.due, data: JSON.stringify(alarm) };
    await this.database
      .insertInto('alarms')
      .values({ key: nameOf(alarm), flow_type_key: keyOf(alarm.flow, alarm.type), ...columns })
      .onConflict((conflict) => conflict.column('key').doUpdateSet(columns))
      .execute();
    this.announce(alarm.due);
  }

  async clearAlarm(name: AlarmName): Promise<void> {
    await this.database.deleteFrom('alarms').where('key', '=', nameOf(name)).execute();
  }

  async hasten(flow: string, type: Alarm['type']): Promise<void> {
    const due = this.transaction.log.head.time;
    const hastened = await this.database
      .updateTable('alarms')
      .set({ due })
      .where('flow_type_key', '=', keyOf(flow, type))
      .returning('due')
      .execute();
    if (hastened.length > 0) this.announce(due);
  }

  /** What was timed by a clock that has since been set back must not wait for the wrong time to come again. */
  async clockWasSetBack(time: number): Promise<void> {
    const { database } = this;
    await database.deleteFrom('throttle_starts').where('time', '>', time).execute();
    const timed = database.selectFrom('alarms').select(['due', 'data']).where('due', '<', NEVER);
    for (const row of await timed.where('due', '>', time).execute()) {
      const alarm = toAlarm(row);
      await this.setAlarm({ ...alarm, due: time, ...(alarm.type === 'schedule' && { after: time }) });
    }
  }

  uploaded(flow: Flow): Promise<void> {
    return reviewAlarms(this, flow, this.transaction.log.head.time);
  }

  async pause(flow: string): Promise<Pause | undefined> {
    const row = await this.database
      .selectFrom('pauses')
      .select('data')
      .where('flow_key', '=', keyOf(flow))
      .executeTakeFirst();
    return row && decode<Pause>(row.data);
  }

  pauses(): Promise<Pause[]> {
    return listPauses(this.database);
  }

  async putPause(pause: Pause): Promise<void> {
    const data = JSON.stringify(pause);
    await this.database
      .insertInto('pauses')
      .values({ flow_key: keyOf(pause.flow), data })
      .onConflict((conflict) => conflict.column('flow_key').doUpdateSet({ data }))
      .execute();
    await this.transaction.catalogChanged();
  }

  async removePause(flow: string): Promise<void> {
    await this.database.deleteFrom('pauses').where('flow_key', '=', keyOf(flow)).execute();
    await this.transaction.catalogChanged();
  }

  private announce(due: number): void {
    const { changes } = this.transaction;
    changes.alarm = Math.min(due, changes.alarm ?? due);
  }
}
