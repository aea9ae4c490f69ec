import type { Delivery } from '../engine/input';
import type { Actions, Laps, Ledger, Outbox, Runs, Waits } from '../ledger/ledger';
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
import { Agenda } from './agenda';
import { MemoryLog } from './memory-log';
import type { LedgerObserver } from './observer';

export interface LedgerOptions {
  /** How many entries a wait reads at a time. */
  pageSize?: number;
  /** Asked for each item that the datastore lacks. */
  loadItem?: (key: string) => Promise<Value | undefined>;
  observer?: LedgerObserver;
}

/** A ledger in memory, with a clock that moves only when it is told to. */
export class MemoryLedger implements Ledger {
  readonly entries: Map<number, LogEntry>;
  readonly notes: EventNote[];
  readonly runRecords = new Map<string, RunRecord>();
  readonly histories = new Map<string, HistoryEntry[]>();
  readonly actionRecords = new Map<string, ActionRecord>();
  readonly waitRecords = new Map<string, WaitRecord>();
  /** When each run that has yet to take a turn is due. */
  readonly starts = new Agenda();
  readonly inputs = new Map<string, Delivery[]>();
  /** The actions that are in the state NEW. */
  readonly newActions = new Map<string, ActionRecord>();
  readonly log: MemoryLog;
  readonly questions: MemoryQuestions;
  readonly items: MemoryItems;
  readonly admission = new MemoryAdmission({
    now: () => this.log.head.time,
    withKey: (...group) => this.liveByKey.each(JSON.stringify(group)),
  });
  private readonly observer: LedgerObserver;
  private readonly values = new Map<string, Map<string, string>>();
  private readonly lapRecords = new Map<string, LapRecord>();
  private readonly ranks = new Map<string, number>();
  private readonly liveByParent = new Groups<RunRecord>();
  private readonly liveByRoot = new Groups<RunRecord>();
  private readonly liveByKey = new Groups<RunRecord>();
  private readonly untakenByRun = new Groups<ActionRecord>();
  private readonly waitsByKey = new Groups<WaitRecord>();
  private readonly waitsByRun = new Groups<WaitRecord>();
  private deliveries = 0;
  private added = 0;

  constructor(time: number, { pageSize = 200, loadItem, observer = {} }: LedgerOptions = {}) {
    this.observer = observer;
    this.log = new MemoryLog(time, pageSize, observer);
    this.entries = this.log.entries;
    this.notes = this.log.notes;
    this.items = new MemoryItems({ now: () => this.log.head.time, load: loadItem }, observer);
    this.questions = new MemoryQuestions(observer);
  }

  readonly runs: Runs = {
    get: (id) => give(this.runRecords.get(id)),
    add: (run) => this.runs.save(run),
    save: (given) => {
      const run = copy(given);
      const { id, flow, key, status, ancestors } = run;
      const live = given.outcome ? undefined : ancestors;
      this.runRecords.set(id, run);
      if (!this.ranks.has(id)) this.ranks.set(id, this.added++);
      this.observer.run?.(run);
      this.liveByParent.file(id, run, live?.at(-1)?.id);
      this.liveByRoot.file(id, run, live?.[0]?.id);
      this.liveByKey.file(id, run, key === undefined ? undefined : JSON.stringify([flow, key, status]));
      return done();
    },
    liveChildren: (id) => give(this.liveByParent.get(id)),
    countLiveDescendants: (rootId, flow) =>
      give(this.liveByRoot.get(rootId).filter((run) => run.flow === flow).length),
    record: (runId, entry) => append(this.histories, runId, copy(entry)),
    getValue: (runId, name) => Promise.resolve(this.values.get(runId)?.get(name)),
    putValue: (runId, name, json) =>
      done(this.values.set(runId, (this.values.get(runId) ?? new Map<string, string>()).set(name, json))),
    takeValue: (runId, name) => {
      const value = this.runs.getValue(runId, name);
      this.values.get(runId)?.delete(name);
      return value;
    },
  };

  readonly actions: Actions = {
    get: (id) => give(this.actionRecords.get(id)),
    add: (action) => {
      this.observer.action?.(action);
      return this.actions.save(action);
    },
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
    start: (run, notBefore = 0) => {
      this.starts.set(run.id, run.ancestors ? 0 : notBefore);
      return done();
    },
    send: (run, input) => {
      append(this.inputs, run.id, copy({ id: ++this.deliveries, ...input }));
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

  runValue(runId: string, name: string): string | undefined {
    return this.values.get(runId)?.get(name);
  }

  /** Frees the memory of a run that has ended. */
  forgetRun(id: string): void {
    for (const kept of [this.runRecords, this.histories, this.values, this.ranks]) kept.delete(id);
  }

  liveRuns(): RunRecord[] {
    return [...this.runRecords.values()].filter(isLive);
  }
}
