import type { Flow } from '../engine/flow';
import { momentOf, type Moment } from '../engine/moment';
import type { History, PastRun } from '../ledger/history';
import type { Topic } from '../ledger/ledger';
import type { LogEntry } from '../ledger/records';
import { CATCHFLOW } from '../rules/events/own-events';
import { payloadOf } from '../rules/rendering/values';
import { append } from '../simulator/stored';
import { startsByItself } from './scope';

/** A real run is looked for this long before and after the time at which the simulator starts its like. */
const SLACK_MS = 600_000;
/** The range is played in at least so many steps, between which memory is freed and progress is told. */
const FEWEST_STEPS = 200;
const FILED_AHEAD = 2000;

/** Something from outside that the played flows must be given. */
export type Happening = Moment &
  ({ entry: LogEntry; start?: undefined } | { entry?: undefined; start: PastRun });

interface Stream {
  buffer: Happening[];
  /** All up to this time has been read. */
  readUntil: number;
  /** How far beyond the next happening it must have been read. */
  lead: number;
  read(): Promise<void>;
}

/** Names what caused a run, in a way that is the same in the log and in the simulator. */
export function causeOf(entry: LogEntry, realPosition: number | undefined): string {
  const payload = entry.pack.name === CATCHFLOW.name ? payloadOf(entry) : undefined;
  const field = (name: string): string => JSON.stringify(payload instanceof Map ? payload.get(name) : null);
  if (entry.emittedBy !== undefined) return `emit ${entry.emittedBy} ${entry.name}`;
  if (entry.endOf !== undefined) return `end ${field('runId')}`;
  if (payload) return `${entry.name} ${field('time')} ${field('flow')}`;
  return realPosition === undefined ? `${entry.name} at ${entry.time}` : `event ${realPosition}`;
}

/** Reads the events of some topics, and the real runs of some flows, in the log's order and a page at a time. */
export class Past {
  private readonly streams: Stream[];
  /** By flow and cause, oldest first. */
  private readonly real = new Map<string, PastRun[]>();

  private playedUntil = -Infinity;

  constructor(
    private readonly history: History,
    topics: Topic[],
    flows: Flow[],
    private readonly range: { since: number; until: number },
  ) {
    const names = new Set(flows.map(({ name }) => name));
    const leadOf = (name: string): number =>
      flows.some((flow) => flow.name === name && startsByItself(flow)) ? SLACK_MS : 0;
    this.streams = [
      ...topics.map((topic) => this.eventsOf(topic)),
      ...[...names].map((name) => this.runsOf(name, leadOf(name))),
    ];
  }

  /** The real runs of a flow that had this cause. */
  runsFor(flow: string, cause: string): PastRun[] {
    return this.real.get(JSON.stringify([flow, cause])) ?? [];
  }

  /** The next happenings, and the time up to which the flows can then be played. */
  async next(): Promise<{ happenings: Happening[]; until: number; isLast: boolean }> {
    const reach = ({ readUntil, lead }: Stream): number => readUntil - lead;
    const [behind] = this.streams.toSorted((a, b) => reach(a) - reach(b));
    const { since, until: end } = this.range;
    const step = Math.min(end, Math.max(this.playedUntil, since) + Math.ceil((end - since) / FEWEST_STEPS));
    if (behind && reach(behind) < step) await behind.read();
    const until = Math.min(step, ...this.streams.map(reach));
    const isLast = until >= end;
    this.playedUntil = until;
    const happenings = this.streams.flatMap(({ buffer }) => {
      const later = buffer.findIndex(({ time }) => time > until);
      return buffer.splice(0, later < 0 ? buffer.length : later);
    });
    return {
      happenings: happenings.sort((a, b) => a.time - b.time || a.position - b.position),
      until,
      isLast,
    };
  }

  /** Removes the real runs that can no longer be asked for, and gives them. */
  release(playedUntil: number): PastRun[] {
    const released: PastRun[] = [];
    for (const [key, runs] of this.real) {
      const { run, trigger } = runs.at(-1) ?? {};
      if ((run?.createdAt ?? 0) + (trigger ? SLACK_MS : 0) >= playedUntil) continue;
      this.real.delete(key);
      released.push(...runs);
    }
    return released;
  }

  get isCrowded(): boolean {
    return this.real.size > FILED_AHEAD;
  }

  private eventsOf(topic: Topic): Stream {
    let from: Moment = { position: 0, time: this.range.since };
    const stream: Stream = {
      buffer: [],
      readUntil: -Infinity,
      lead: 0,
      read: async () => {
        const { entries, last } = await this.history.events(topic, from);
        for (const entry of entries)
          stream.buffer.push({ time: entry.time, position: entry.position, entry });
        from = momentOf(entries.at(-1) ?? from);
        // The next page may begin in the same millisecond.
        stream.readUntil = last ? Infinity : from.time - 1;
      },
    };
    return stream;
  }

  private runsOf(flow: string, lead: number): Stream {
    let after: number | undefined;
    const stream: Stream = {
      buffer: [],
      readUntil: -Infinity,
      lead,
      read: async () => {
        const { runs, next } = await this.history.runs(flow, this.range.since, after);
        for (const past of runs) this.file(past, stream.buffer);
        after = next;
        const latest = runs.at(-1)?.run.createdAt;
        if (next === undefined) stream.readUntil = Infinity;
        else if (latest !== undefined) stream.readUntil = latest - 1;
      },
    };
    return stream;
  }

  private file(past: PastRun, starts: Happening[]): void {
    const { flow, seed, byHand, retryOf, createdAt: time } = past.run;
    // A retry goes on from a state that only its own version can read.
    if (retryOf !== undefined || time > this.range.until) return;
    if (byHand || !seed.trigger) {
      starts.push({ time, position: byHand ?? seed.cursor.position, start: past });
      return;
    }
    const cause = past.trigger
      ? causeOf(past.trigger, past.trigger.position)
      : `event ${seed.trigger.position}`;
    append(this.real, JSON.stringify([flow, cause]), past);
  }
}
