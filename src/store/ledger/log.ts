import { sql } from 'kysely';
import type { Log, LogPage, Topic } from '../../ledger/ledger';
import { isAfter, type Moment } from '../../engine/moment';
import type { EventNote, LogEntry } from '../../ledger/records';
import type { OwnChanges } from './changes';
import { RowCache } from '../commits/row-cache';
import type { Session } from '../commits/session';
import { statement } from '../commits/statement';
import { decode, keyOf } from '../keys';
import type { Database, Tables } from '../schema';

const PAGE_ENTRIES = 200;
/** A larger payload is read on its own, which bounds the memory of a page. */
const LARGEST_PAGED_PAYLOAD = 32_768;

const IF_SMALL = `case when size <= ${LARGEST_PAGED_PAYLOAD} then payload end`;
export const SMALL_PAYLOAD = sql.raw<string | null>(IF_SMALL).as('payload');
const PAGED = `position, time, size, data, ${IF_SMALL} as payload`;
const LARGE = Symbol('large');

type EntryRow = Pick<Tables['events'], 'position' | 'time' | 'data' | 'payload'>;
type PagedRow = EntryRow & { size: number };

const isLarge = ({ size }: PagedRow): boolean => size > LARGEST_PAGED_PAYLOAD;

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
  head: Moment = { position: 0, time: 0 };
  private readonly entries: RowCache<number, PagedRow, LogEntry | typeof LARGE | undefined>;
  /** The events and results of this transaction, by topic. */
  private readonly appended = new Map<string, LogEntry[]>();

  constructor(
    private readonly session: Session,
    private readonly changes: OwnChanges,
  ) {
    this.entries = new RowCache(session, {
      select: (list, positions) =>
        statement(`select ${PAGED} from events where position in ${list}`, ...positions),
      keyOf: ({ position }) => position,
      toValue: ([row]) => row && (isLarge(row) ? LARGE : toEntry(row)),
    });
  }

  begin(now: number): void {
    const { position, time } = this.session.state;
    this.head = { position, time: Math.max(time, now) };
  }

  raiseClock(time: number): void {
    this.move({ ...this.head, time: Math.max(this.head.time, time) });
  }

  reserve(): Moment {
    this.move({ ...this.head, position: this.head.position + 1 });
    return this.head;
  }

  /** Only the repair after a wrong clock may set the time back. */
  move(head: Moment): void {
    this.head = head;
    Object.assign(this.session.state, head);
  }

  append(fields: Omit<LogEntry, keyof Moment>): LogEntry {
    const moment = this.reserve();
    const { payload, ...data } = fields;
    const { kind } = fields;
    const entry = { ...fields, ...moment };
    const visible = kind === 'event' || kind === 'result';
    const topic = visible ? keyOf(entry.pack.name, entry.name) : null;
    if (visible) this.changes.accepted[kind]++;
    if (topic !== null && !this.appended.get(topic)?.push(entry)) this.appended.set(topic, [entry]);
    this.entries.set(entry.position, entry);
    this.session.writes.insert('events', {
      ...moment,
      pack_key: visible ? keyOf(entry.pack.name) : null,
      topic,
      size: payload?.length ?? 0,
      data: JSON.stringify(data),
      payload: payload ?? null,
    });
    return entry;
  }

  async get(position: number): Promise<LogEntry | undefined> {
    const entry = await this.entries.get(position);
    return entry === LARGE ? this.getWhole(position) : entry;
  }

  /** Leaves out a large payload, which may well not be needed. */
  prefetch(position: number): Promise<unknown> {
    return this.entries.get(position);
  }

  async read({ packName, name }: Topic, from: Moment): Promise<LogPage> {
    const topic = keyOf(packName, name);
    // Times never fall, so the order by time and position is the log's, and one index serves both bounds.
    const text = `select ${PAGED} from events where topic = ? and time >= ? and position > ?
      order by time, position limit ${PAGE_ENTRIES}`;
    const rows = await this.session.read<PagedRow>(statement(text, topic, from.time, from.position));
    const large = rows.find(isLarge);
    const entries = rows.slice(0, large && rows.indexOf(large)).map(toEntry);
    if (large) {
      const whole = await this.getWhole(large.position);
      return { entries: whole ? [...entries, whole] : entries, last: false };
    }
    if (rows.length === PAGE_ENTRIES) return { entries, last: false };
    const after = entries.at(-1) ?? from;
    const unsent = this.appended.get(topic)?.filter((entry) => isAfter(entry, after)) ?? [];
    return { entries: [...entries, ...unsent], last: true };
  }

  note(note: EventNote): void {
    this.session.writes.insert('event_notes', { position: note.position, data: JSON.stringify(note) });
  }

  private async getWhole(position: number): Promise<LogEntry | undefined> {
    const [row] = await this.session.read<EntryRow>(
      statement('select * from events where position = ?', position),
    );
    const entry = row && toEntry(row);
    this.entries.set(position, entry);
    return entry;
  }
}
