import { sql } from 'kysely';
import type { Log, LogPage, Topic } from '../../ledger/ledger';
import type { Moment } from '../../engine/moment';
import type { EventNote, LogEntry } from '../../ledger/records';
import type { OwnChanges } from './changes';
import { InsertBuffer } from './insert-buffer';
import { decode, keyOf } from '../keys';
import type { Database, Tables } from '../schema';

const PAGE_ENTRIES = 200;
/** A larger payload is read on its own, which bounds the memory of a page. */
const LARGEST_PAGED_PAYLOAD = 32_768;

export const SMALL_PAYLOAD = sql<string | null>`
  case when size <= ${sql.lit(LARGEST_PAGED_PAYLOAD)} then payload end`.as('payload');

type EntryRow = Pick<Tables['events'], 'position' | 'time' | 'data' | 'payload'>;

export function toEntry({ position, time, data, payload }: EntryRow): LogEntry {
  return { ...decode<LogEntry>(data), position, time, payload: payload ?? undefined };
}

export async function getEntry(database: Database, position: number): Promise<LogEntry | undefined> {
  const row = await database
    .selectFrom('events')
    .selectAll()
    .where('position', '=', position)
    .executeTakeFirst();
  return row && toEntry(row);
}

export class SqlLog implements Log {
  head: Moment;
  private headMoved = false;
  private readonly events: InsertBuffer<'events'>;
  private readonly notes: InsertBuffer<'event_notes'>;

  constructor(
    private readonly database: Database,
    stored: Moment,
    now: number,
    private readonly changes: OwnChanges,
  ) {
    this.head = { position: stored.position, time: Math.max(stored.time, now) };
    this.events = new InsertBuffer(database, 'events');
    this.notes = new InsertBuffer(database, 'event_notes');
  }

  raiseClock(time: number): void {
    this.head = { ...this.head, time: Math.max(this.head.time, time) };
    this.headMoved = true;
  }

  reserve(): Moment {
    this.head = { ...this.head, position: this.head.position + 1 };
    this.headMoved = true;
    return this.head;
  }

  append(entry: Omit<LogEntry, keyof Moment>): LogEntry {
    const moment = this.reserve();
    const { payload, ...data } = entry;
    const { kind } = entry;
    const visible = kind === 'event' || kind === 'result';
    if (visible) this.changes.accepted[kind]++;
    this.events.add({
      ...moment,
      pack_key: visible ? keyOf(entry.pack.name) : null,
      topic: visible ? keyOf(entry.pack.name, entry.name) : null,
      size: payload?.length ?? 0,
      data: JSON.stringify(data),
      payload: payload ?? null,
    });
    return { ...entry, ...moment };
  }

  async get(position: number): Promise<LogEntry | undefined> {
    await this.events.flush();
    return getEntry(this.database, position);
  }

  async read(topic: Topic, from: Moment): Promise<LogPage> {
    await this.events.flush();
    // Times never fall, so the order by time and position is the log's, and one index serves both bounds.
    const rows = await this.database
      .selectFrom('events')
      .select(['position', 'time', 'size', 'data'])
      .select(SMALL_PAYLOAD)
      .where('topic', '=', keyOf(topic.packName, topic.name))
      .where('time', '>=', from.time)
      .where('position', '>', from.position)
      .orderBy('time')
      .orderBy('position')
      .limit(PAGE_ENTRIES)
      .execute();
    const large = rows.find((row) => row.size > LARGEST_PAGED_PAYLOAD);
    if (!large) return { entries: rows.map(toEntry), last: rows.length < PAGE_ENTRIES };
    const small = rows.slice(0, rows.indexOf(large)).map(toEntry);
    const whole = await getEntry(this.database, large.position);
    return { entries: whole ? [...small, whole] : small, last: false };
  }

  note(note: EventNote): void {
    this.notes.add({ position: note.position, data: JSON.stringify(note) });
  }

  async flush(): Promise<void> {
    await this.events.flush();
    await this.notes.flush();
    if (this.headMoved) await this.database.updateTable('log_head').set(this.head).execute();
  }
}
