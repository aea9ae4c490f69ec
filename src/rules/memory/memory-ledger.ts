import type { Delivery } from '../../engine/input';
import type { Actions, Laps, Ledger, Log, Outbox, Runs, Waits } from '../../engine/ledger';
import { isAfter, type Moment } from '../../engine/moment';
import type {
  ActionRecord,
  EventNote,
  LapRecord,
  LogEntry,
  RunRecord,
  WaitRecord,
} from '../../engine/records';
import type { HistoryEntry } from '../../engine/run';
import { stateOf } from '../actions';
import { isLive } from '../inputs';

/** Records go in and out as copies, as they do with a database. */
function copy<Record>(record: Record): Record {
  return record === undefined ? record : (JSON.parse(JSON.stringify(record)) as Record);
}

const give = <Record>(record: Record): Promise<Record> => Promise.resolve(copy(record));
const done = (_change?: unknown): Promise<void> => Promise.resolve();

/** A ledger in memory, with a clock that moves only when it is told to. */
export class MemoryLedger implements Ledger {
  readonly entries = new Map<number, LogEntry>();
  readonly notes: EventNote[] = [];
  readonly runRecords = new Map<string, RunRecord>();
  readonly histories = new Map<string, HistoryEntry[]>();
  readonly actionRecords = new Map<string, ActionRecord>();
  readonly waitRecords = new Map<string, WaitRecord>();
  /** When each run that has yet to take a turn is due. */
  readonly starts = new Map<string, number>();
  readonly inputs = new Map<string, Delivery[]>();
  readonly log: Log;
  private readonly values = new Map<string, string>();
  private readonly lapRecords = new Map<string, LapRecord>();
  private deliveries = 0;

  constructor(time: number, pageSize = 200) {
    const { entries, notes } = this;
    let head: Moment = { position: 0, time };
    const reserve = (): Moment => (head = { ...head, position: head.position + 1 });
    this.log = {
      get head() {
        return head;
      },
      raiseClock: (to) => void (head = { ...head, time: Math.max(head.time, to) }),
      reserve,
      append(fields) {
        const entry = { ...fields, ...reserve() };
        entries.set(entry.position, entry);
        return entry;
      },
      get: (position) => Promise.resolve(entries.get(position)),
      read({ packName, name }, from) {
        const found: LogEntry[] = [];
        for (
          let position = from.position + 1;
          position <= head.position && found.length < pageSize;
          position++
        ) {
          const entry = entries.get(position);
          const visible = entry?.kind === 'event' || entry?.kind === 'result';
          if (visible && entry.pack.name === packName && entry.name === name && isAfter(entry, from))
            found.push(entry);
        }
        return Promise.resolve({ entries: found, last: found.length < pageSize });
      },
      note: (note) => void notes.push(note),
    };
  }

  readonly runs: Runs = {
    get: (id) => give(this.runRecords.get(id)),
    add: (run) => this.runs.save(run),
    save: (run) => done(this.runRecords.set(run.id, copy(run))),
    liveChildren: (id) => give(this.liveRuns().filter(({ ancestors }) => ancestors?.at(-1)?.id === id)),
    countLiveDescendants: (rootId, flow) =>
      give(this.liveRuns().filter((run) => run.flow === flow && run.ancestors?.[0]?.id === rootId).length),
    withKey: (flow, key, status) =>
      give(this.liveRuns().find((run) => run.flow === flow && run.key === key && run.status === status)),
    record: (runId, entry) => append(this.histories, runId, copy(entry)),
    getValue: (runId, name) => give(this.values.get(`${runId} ${name}`)),
    putValue: (runId, name, json) => done(this.values.set(`${runId} ${name}`, json)),
    takeValue: (runId, name) => {
      const value = this.runs.getValue(runId, name);
      this.values.delete(`${runId} ${name}`);
      return value;
    },
  };

  readonly actions: Actions = {
    get: (id) => give(this.actionRecords.get(id)),
    add: (action) => this.actions.save(action),
    save: (action) => done(this.actionRecords.set(action.id, copy(action))),
    untaken: (runId) =>
      give(
        [...this.actionRecords.values()].filter(
          (action) => action.runId === runId && stateOf(action) === 'NEW',
        ),
      ),
  };

  readonly waits: Waits = {
    get: (runId, wait) => give(this.waitRecords.get(`${runId} ${wait}`)),
    put: (record) => done(this.waitRecords.set(`${record.runId} ${record.wait}`, copy(record))),
    find: (keys) =>
      give([...this.waitRecords.values()].filter(({ key }) => key !== undefined && keys.includes(key))),
    remove: (runId, wait) => {
      for (const [name, record] of this.waitRecords) {
        if (record.runId === runId && (wait ?? record.wait) === record.wait) this.waitRecords.delete(name);
      }
      return done();
    },
  };

  readonly outbox: Outbox = {
    // No parent's workflow is here to start a child, so its start is due at once.
    start: (run, notBefore = 0) => done(this.starts.set(run.id, run.ancestors ? 0 : notBefore)),
    send: (run, input) => {
      append(this.inputs, run.id, copy({ ...input, id: ++this.deliveries }));
      return done();
    },
    drain: (runId) => {
      const deliveries = give(this.inputs.get(runId) ?? []);
      this.inputs.delete(runId);
      this.starts.delete(runId);
      return deliveries;
    },
  };

  readonly laps: Laps = {
    get: (origin) => give(this.lapRecords.get(origin)),
    put: (lap) => done(this.lapRecords.set(lap.origin, copy(lap))),
  };

  liveRuns(): RunRecord[] {
    return [...this.runRecords.values()].filter(isLive);
  }
}

function append<Item>(lists: Map<string, Item[]>, key: string, item: Item): void {
  const list = lists.get(key);
  if (list) list.push(item);
  else lists.set(key, [item]);
}
