// The checks of batches, throttles, counters and schedules. They need no model: the senders know what must hold.
import { SCHEDULE_MS, THROTTLE } from './cases';
import { groupBy, type History, type Violation } from './history';

export function* checkOnce(what: string, count: number): Generator<Violation> {
  if (count !== 1) yield { kind: count === 0 ? 'lost' : 'doubled', detail: `${what} ${count} times` };
}

/** The flows that trace each event of a name, whether one run loops over them, or each has a run or a batch. */
const TRACERS = { Item: 'stream', Reading: 'batch', Job: 'throttle' };

export function* checkTraced({ events, runs }: History): Generator<Violation> {
  for (const [event, flow] of Object.entries(TRACERS)) {
    const runsByCase = groupBy(
      runs.filter((run) => run.flow === flow),
      ({ context }) => context.case,
    );
    const items = events.filter(({ name }) => name === event).sort((a, b) => a.id - b.id);
    for (const [name, sent] of groupBy(items, ({ payload }) => payload.case)) {
      const seen = (runsByCase.get(name) ?? []).flatMap(({ traces }) => traces.map(Number));
      const numbers = sent.map(({ payload }) => payload.n);
      for (const n of numbers)
        yield* checkOnce(`Event ${name}#${n} acted`, seen.filter((each) => each === n).length);
      if (String([...new Set(seen)]) !== String(numbers.filter((n) => seen.includes(n))))
        yield {
          kind: 'reordered',
          detail: `The events of ${name} were accepted as ${numbers}, and acted as ${seen}`,
        };
    }
  }
}

export function* checkThrottle({ throttled }: History): Generator<Violation> {
  for (const [name, runs] of groupBy(throttled, (run) => run.case)) {
    const times = runs.map(({ beganAt }) => beganAt);
    if (
      times.some(
        (time, index) => time < times[index - 1] || time - times[index - THROTTLE.limit] < THROTTLE.perMs,
      )
    )
      yield { kind: 'early', detail: `The throttled runs of ${name} began at ${times}` };
  }
}

export function* checkCounters({ events, counters }: History): Generator<Violation> {
  const counts = events.filter(({ name }) => name === 'Count');
  for (const [name, { length }] of groupBy(counts, ({ payload }) => payload.case)) {
    const total = counters[name] ?? 0;
    if (total !== length)
      yield { kind: total < length ? 'lost' : 'doubled', detail: `${name} counted ${length} as ${total}` };
  }
}

/** Each time that was due while the flow was live has one run. Its last seconds are left out: it was deleted then. */
export function* checkSchedule({ schedule: { from, to, fired } }: History): Generator<Violation> {
  const byTime = groupBy(fired, String);
  const last = Math.max(to, ...fired);
  for (let time = Math.ceil(from / SCHEDULE_MS) * SCHEDULE_MS; time <= last; time += SCHEDULE_MS) {
    yield* checkOnce(
      `The schedule fired for ${new Date(time).toISOString()}`,
      byTime.get(String(time))?.length ?? 0,
    );
  }
}
