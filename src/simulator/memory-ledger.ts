import type { Delivery } from '../engine/input';
import type { Actions, Laps, Ledger, Log, Outbox, Runs, Waits } from '../ledger/ledger';
import { isAfter, type Moment } from '../engine/moment';
import type { ActionRecord, EventNote, LapRecord, LogEntry, RunRecord, WaitRecord } from '../ledger/records';
import type { HistoryEntry } from '../engine/run';
import { stateOf } from '../rules/actions';
import { isLive } from '../rules/runs/inputs';
import { Groups } from './groups';
import { MemoryQuestions } from './memory-questions';
import { MemoryItems } from './memory-items';
import { MemoryAdmission } from './memory-admission';
import { append, copy, done, give } from './stored';
import type { Value } from '../template';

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
  /** The actions that are in the state NEW. */
  readonly newActions = new Map<string, ActionRecord>();
  readonly log: Log;
  readonly questions = new MemoryQuestions();
  readonly items: MemoryItems;
  readonly admission = new MemoryAdmission({
    now: () => this.log.head.time,
    withKey: (...group) => this.liveByKey.each(JSON.stringify(group)),
  });
  private readonly values = new Map<string, string>();
  private readonly lapRecords = new Map<string, LapRecord>();
  private readonly ranks = new Map<string, number>();
  private readonly liveByParent = new Groups<RunRecord>();
  private readonly liveByRoot = new Groups<RunRecord>();
  private readonly liveByKey = new Groups<RunRecord>();
  private readonly untakenByRun = new Groups<ActionRecord>();
  private readonly waitsByKey = new Groups<WaitRecord>();
  private readonly waitsByRun = new Groups<WaitRecord>();
  private deliveries = 0;

  constructor(time: number, pageSize = 200, loadItem?: (key: string) => Promise<Value | undefined>) {
    this.items = new MemoryItems({ now: () => this.log.head.time, load: loadItem });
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
    save: (given) => {
      const run = copy(given);
      const { id, flow, key, status, ancestors } = run;
      const live = given.outcome ? undefined : ancestors;
      this.runRecords.set(id, run);
      if (!this.ranks.has(id)) this.ranks.set(id, this.ranks.size);
      this.liveByParent.file(id, run, live?.at(-1)?.id);
      this.liveByRoot.file(id, run, live?.[0]?.id);
      this.liveByKey.file(id, run, key === undefined ? undefined : JSON.stringify([flow, key, status]));
      return done();
    },
    liveChildren: (id) => give(this.liveByParent.get(id)),
    countLiveDescendants: (rootId, flow) =>
      give(this.liveByRoot.get(rootId).filter((run) => run.flow === flow).length),
    withKey: (flow, key, status) => give(this.liveByKey.first(JSON.stringify([flow, key, status]))),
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
    save: (given) => {
      const action = copy(given);
      const isNew = stateOf(action) === 'NEW';
      this.actionRecords.set(action.id, action);
      if (isNew) this.newActions.set(action.id, action);
      else this.newActions.delete(action.id);
      this.untakenByRun.file(action.id, action, isNew ? action.runId : undefined);
      return done();
    },
    untaken: (runId) => give(this.untakenByRun.get(runId)),
  };

  readonly waits: Waits = {
    get: (runId, wait) => give(this.waitRecords.get(`${runId} ${wait}`)),
    put: (given) => {
      const record = copy(given);
      const name = `${record.runId} ${record.wait}`;
      this.waitRecords.set(name, record);
      this.waitsByKey.file(name, record, record.key);
      this.waitsByRun.file(name, record, record.runId);
      return done();
    },
    find: (keys) => give(keys.flatMap((key) => this.waitsByKey.get(key))),
    remove: (runId, wait) => {
      for (const record of this.waitsByRun.get(runId)) {
        if ((wait ?? record.wait) !== record.wait) continue;
        const name = `${runId} ${record.wait}`;
        this.waitRecords.delete(name);
        for (const index of [this.waitsByKey, this.waitsByRun]) index.file(name, record, undefined);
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

  oldestFirst(runIds: Iterable<string>): string[] {
    return [...runIds].sort((a, b) => (this.ranks.get(a) ?? 0) - (this.ranks.get(b) ?? 0));
  }

  liveRuns(): RunRecord[] {
    return [...this.runRecords.values()].filter(isLive);
  }
}

