import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import type { Random } from './random';

const FOLDER = join(__dirname, 'flows');

export const PACKS = ['Source', 'Work', 'Slow', 'Deaf'];
export const FLOWS = readdirSync(FOLDER).map((file) => readFileSync(join(FOLDER, file), 'utf8'));

/** As flows/throttle.yaml has it. */
export const THROTTLE = { limit: 2, perMs: 1000 };

/** It belongs to no case, so the model does not have it. */
export const SCHEDULE_MS = 2000;
export const SCHEDULED = {
  name: 'scheduled',
  trigger: { schedule: `*/${SCHEDULE_MS / 1000} * * * * *`, missed: 'all' },
  do: [{ exit: 'fired', output: '{{ Event.Payload.time }}' }],
};

interface PlannedEvent {
  name: string;
  fields?: object;
  pauseMs?: number;
}

/** The events of one step are sent at once, and the next step waits until all are acknowledged. */
export type Case = PlannedEvent[][];

const inTurn = (...events: (string | PlannedEvent)[]): Case =>
  events.map((event) => [typeof event === 'string' ? { name: event } : event]);

function stream(random: Random): Case {
  const item = () => ({ name: 'Item', fields: { echo: random.oneIn(40) } });
  const bursts = Array.from({ length: random.between(10, 30) }, () =>
    Array.from({ length: random.between(1, 6) }, item),
  );
  return [...inTurn('Stream'), ...bursts, ...inTurn({ name: 'Item', fields: { last: true } })];
}

function fanOut(random: Random): Case {
  const failing = random.between(0, 11);
  const parts = Array.from({ length: 6 }, (_, id) => ({ id, failures: Number(id === failing) }));
  return inTurn({ name: 'FanOut', fields: { parts } });
}

/** Events of one name, at once but for their pauses. */
const several =
  (name: string, count: number, longestPauseMs: number) =>
  (random: Random): Case => [
    Array.from({ length: count }, () => ({ name, pauseMs: random.between(0, longestPauseMs) })),
  ];

/** Pauses fall on both sides of their flows' deadlines. */
export const CASES: ((random: Random) => Case)[] = [
  stream,
  stream,
  (random) => inTurn({ name: 'Steps', fields: { failures: random.between(0, 3) } }),
  (random) => [
    ...inTurn('Both'),
    ['Left', 'Right'].map((name) => ({ name, pauseMs: random.between(0, 1200) })),
  ],
  (random) => inTurn('Either', { name: 'Left', pauseMs: random.between(0, 4000) }),
  () => inTurn('Silence'),
  (random) => inTurn('Chain', { name: 'Left', pauseMs: random.between(0, 1000) }),
  () => [[{ name: 'Queue' }, { name: 'Queue' }], ...inTurn('Queue')],
  () => inTurn('Restart', 'Restart', 'Left'),
  () => inTurn('Skip', 'Skip', 'Left'),
  () => inTurn('Unheard'),
  () => inTurn('Veto', 'Left'),
  (random) => inTurn({ name: 'CleanUp', fields: { failures: random.between(0, 1) } }),
  fanOut,
  several('Reading', 11, 2000),
  several('Job', 5, 500),
  several('Count', 4, 0),
];
