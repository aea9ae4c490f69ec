import { isAfter, type Moment } from '../engine/moment';
import type { Log, LogPage, Topic } from '../ledger/ledger';
import type { EventNote, LogEntry } from '../ledger/records';
import { topicOf } from '../rules/events/match';
import { topicKey } from '../rules/flow-index';
import type { LedgerObserver } from './observer';
import { append } from './stored';

/** A log with a clock that moves only when it is told to. */
export class MemoryLog implements Log {
  head: Moment;
  readonly entries = new Map<number, LogEntry>();
  readonly notes: EventNote[] = [];
  private readonly topics = new Map<string, LogEntry[]>();

  constructor(
    time: number,
    private readonly pageSize: number,
    private readonly observer: LedgerObserver,
  ) {
    this.head = { position: 0, time };
  }

  raiseClock(time: number): void {
    if (time > this.head.time) this.head = { position: this.head.position, time };
  }

  reserve(): Moment {
    return (this.head = { position: this.head.position + 1, time: this.head.time });
  }

  append(fields: Omit<LogEntry, keyof Moment>): LogEntry {
    const entry = Object.assign({}, fields, this.reserve());
    this.file(entry);
    this.observer.entry?.(entry);
    return entry;
  }

  get(position: number): Promise<LogEntry | undefined> {
    return Promise.resolve(this.entries.get(position));
  }

  read(topic: Topic, from: Moment): Promise<LogPage> {
    const all = this.topics.get(topicKey(topic)) ?? [];
    let [low, high] = [0, all.length];
    while (low < high) {
      const middle = (low + high) >> 1;
      const entry = all[middle];
      if (entry && isAfter(entry, from)) high = middle;
      else low = middle + 1;
    }
    const entries = all.slice(low, low + this.pageSize);
    return Promise.resolve({ entries, last: entries.length < this.pageSize });
  }

  note(note: EventNote): void {
    this.notes.push(note);
  }

  /** Frees the memory of all notes, and of the entries that are not needed. */
  keepOnly(isNeeded: (entry: LogEntry) => boolean): void {
    const kept = [...this.entries.values()].filter(isNeeded);
    this.entries.clear();
    this.topics.clear();
    this.notes.length = 0;
    for (const entry of kept) this.file(entry);
  }

  private file(entry: LogEntry): void {
    this.entries.set(entry.position, entry);
    if (entry.kind === 'event' || entry.kind === 'result')
      append(this.topics, topicKey(topicOf(entry)), entry);
  }
}
