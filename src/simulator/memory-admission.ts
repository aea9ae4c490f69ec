import type { Admission, Alarm, AlarmName, Pause, RunQueue } from '../ledger/admission';
import type { LogEntry, RunRecord } from '../ledger/records';
import { Agenda } from './agenda';
import { Groups } from './groups';
import { append, copy, done, give } from './stored';

const nameOf = ({ type, flow, key = '' }: AlarmName | RunQueue): string => JSON.stringify([type, flow, key]);
const pairOf = (flow: string, key: string): string => JSON.stringify([flow, key]);

interface Source {
  now(): number;
  /** Oldest first. */
  withKey(flow: string, key: string, status: string): Iterable<RunRecord>;
}

export class MemoryAdmission implements Admission {
  readonly pauses = new Map<string, Pause>();
  /** Runs that have ended but count as holding their `startKey`, as they do on a server until a worker gets to them. */
  readonly lingering = new Map<string, RunRecord>();
  private readonly alarms = new Map<string, Alarm>();
  private readonly agenda = new Agenda();
  private readonly queues = new Groups<string>();
  private readonly starts = new Map<string, number[]>();
  private readonly gathered = new Map<string, LogEntry[]>();

  constructor(private readonly source: Source) {}

  get nextDue(): number {
    return this.agenda.next;
  }

  /** Each must then be cleared or set again. */
  takeDue(): Alarm[] {
    return this.agenda.take(this.source.now()).flatMap((name) => this.alarms.get(name) ?? []);
  }

  withKey(flow: string, key: string, status: 'running' | 'queued', most: number): Promise<RunRecord[]> {
    const lingering = status === 'running' ? [...this.lingering.values()] : [];
    const ended = lingering.filter((run) => run.flow === flow && run.startKey === key);
    return give([...ended, ...firstOf(this.source.withKey(flow, key, status), most)].slice(0, most));
  }

  enqueue(queue: RunQueue, runId: string): Promise<void> {
    this.queues.file(runId, runId, nameOf(queue));
    return done();
  }

  dequeue(runId: string): Promise<void> {
    this.queues.file(runId, runId, undefined);
    return done();
  }

  front(queue: RunQueue, most: number): Promise<string[]> {
    return give(firstOf(this.queues.each(nameOf(queue)), most));
  }

  length(queue: RunQueue): Promise<number> {
    return give(this.queues.get(nameOf(queue)).length);
  }

  countStart(flow: string, key: string, time: number, until: number): Promise<void> {
    const spent = this.source.now() - (until - time);
    const times = this.starts.get(pairOf(flow, key))?.filter((earlier) => earlier > spent) ?? [];
    return done(
      this.starts.set(
        pairOf(flow, key),
        [...times, time].sort((a, b) => a - b),
      ),
    );
  }

  startTime(flow: string, key: string, nth: number): Promise<number | undefined> {
    return give(this.starts.get(pairOf(flow, key))?.at(-nth));
  }

  gather(flow: string, key: string, entry: LogEntry): Promise<void> {
    append(this.gathered, pairOf(flow, key), entry);
    return done();
  }

  gatheredPositions(): number[] {
    return [...this.gathered.values()].flat().map(({ position }) => position);
  }

  takeGathered(flow: string, key: string): Promise<LogEntry[]> {
    const entries = this.gathered.get(pairOf(flow, key)) ?? [];
    this.gathered.delete(pairOf(flow, key));
    return Promise.resolve(entries);
  }

  alarm<Type extends Alarm['type']>(name: AlarmName<Type>): Promise<Alarm<Type> | undefined> {
    return give(this.alarms.get(nameOf(name)) as Alarm<Type> | undefined);
  }

  setAlarm(alarm: Alarm): Promise<void> {
    this.agenda.set(nameOf(alarm), alarm.due);
    return done(this.alarms.set(nameOf(alarm), copy(alarm)));
  }

  clearAlarm(name: AlarmName): Promise<void> {
    this.agenda.delete(nameOf(name));
    return done(this.alarms.delete(nameOf(name)));
  }

  async hasten(flow: string, type: Alarm['type']): Promise<void> {
    for (const alarm of this.alarms.values())
      if (alarm.flow === flow && alarm.type === type)
        await this.setAlarm({ ...alarm, due: this.source.now() });
  }

  pause(flow: string): Promise<Pause | undefined> {
    return give(this.pauses.get(flow));
  }

  putPause(pause: Pause): Promise<void> {
    return done(this.pauses.set(pause.flow, copy(pause)));
  }

  removePause(flow: string): Promise<void> {
    return done(this.pauses.delete(flow));
  }
}

function firstOf<Item>(items: Iterable<Item>, most: number): Item[] {
  const first: Item[] = [];
  for (const item of items) {
    if (first.length >= most) break;
    first.push(item);
  }
  return first;
}
