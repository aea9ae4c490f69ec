import { sql } from 'kysely';
import type { EventNote, LogEntry } from '../../ledger/records';
import { decode, keyOf } from '../keys';
import { getEntry, SMALL_PAYLOAD, toEntry } from '../ledger/log';
import { END, newestFirst, type Page, pageOf, type PageRequest } from './page';
import type { Database, Dialect } from '../schema';

/** A name counts only together with its pack's. */
interface EventFilter {
  packName?: string | undefined;
  name?: string | undefined;
}

export interface ListedEvent extends LogEntry {
  /** It has a payload, but one too large for a page. */
  payloadOmitted?: true;
}

/** An error that names a run is that of a wait. */
export function isDroppedTrigger(note: EventNote): note is EventNote & { type: 'skipped' | 'error' } {
  return note.type === 'skipped' || (note.type === 'error' && note.runId === undefined);
}

/** An event's triggers are noted last, so only this many of its notes are searched for them. */
const SEARCHED_NOTES = 20;

/** The log as the API shows it. Reading takes no lock. */
export class EventReader {
  constructor(
    private readonly database: Database,
    private readonly dialect: Dialect,
  ) {}

  get(position: number): Promise<LogEntry | undefined> {
    return getEntry(this.database, position);
  }

  /** Events and results: the entries that triggers and waits see. */
  async list(
    { packName, name }: EventFilter,
    { before = END, limit }: PageRequest,
  ): Promise<Page<ListedEvent>> {
    let events = this.database
      .selectFrom('events')
      .select(['position as cursor', 'position', 'time', 'size', 'data', SMALL_PAYLOAD]);
    if (packName === undefined) {
      events = newestFirst(this.dialect, events.where('topic', 'is not', null), {}, { position: before });
    } else if (name === undefined) {
      events = newestFirst(this.dialect, events, { pack_key: keyOf(packName) }, { position: before });
    } else {
      const cursor = { time: await this.timeBefore(before), position: before };
      events = newestFirst(this.dialect, events, { topic: keyOf(packName, name) }, cursor);
    }
    return pageOf(await events.limit(limit + 1).execute(), limit, (row) =>
      row.size > 0 && row.payload === null ? { ...toEntry(row), payloadOmitted: true } : toEntry(row),
    );
  }

  /** The last things that an event did, in order. It starts runs last, so no number of wakes can hide those. */
  async notes(position: number, limit: number): Promise<EventNote[]> {
    const notes = this.database.selectFrom('event_notes').select('data');
    const rows = await newestFirst(this.dialect, notes, { position }, { id: END }).limit(limit).execute();
    return rows.map((row) => decode<EventNote>(row.data)).reverse();
  }

  /** For each of these events, the triggers that started no run. */
  async droppedTriggers(positions: number[]): Promise<EventNote[]> {
    if (positions.length === 0) return [];
    const last = sql`from event_notes where position = events.position order by id desc limit ${SEARCHED_NOTES}`;
    // SQLite has no `lateral`. Given SQLite's form, PostgreSQL would test every stored note against each event.
    const notes =
      this.dialect === 'postgres'
        ? sql`cross join lateral (select id, data ${last}) as notes`
        : sql`join event_notes as notes on notes.id in (select id ${last})`;
    const { rows } = await sql<{ data: string }>`
      select notes.data from events ${notes}
      where events.position in (${sql.join(positions)})
      order by events.position, notes.id`.execute(this.database);
    return rows.map((row) => decode<EventNote>(row.data)).filter(isDroppedTrigger);
  }

  /** A topic's index is in order of time, so a cursor into it needs one. */
  private async timeBefore(position: number): Promise<number> {
    const times = this.database.selectFrom('events').select('time');
    const row = await newestFirst(this.dialect, times, {}, { position }).limit(1).executeTakeFirst();
    return row?.time ?? 0;
  }
}
