import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import type { Random } from './random';

const FOLDER = join(__dirname, 'flows');

export const FLOWS = readdirSync(FOLDER).map((file) => readFileSync(join(FOLDER, file), 'utf8'));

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
];
