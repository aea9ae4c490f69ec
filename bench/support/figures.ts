export const ROUNDS = Number(process.env.BENCH_ROUNDS ?? 5);

export function percentile(values: number[], share: number) {
  return values.toSorted((a, b) => a - b)[Math.min(values.length - 1, Math.floor(values.length * share))]!;
}

export const median = (values: number[]) => percentile(values, 0.5);

export const format = (value: number) => Number(value.toPrecision(3)).toLocaleString('en');

function spread(values: number[]) {
  const range =
    values.length > 1 ? ` (${format(Math.min(...values))} to ${format(Math.max(...values))})` : '';
  return `${format(median(values))}${range}`;
}

export function report(title: string, values: number[]) {
  console.log(`${title.padEnd(52)} ${spread(values)}`);
}

/** The ratio is taken within each round, so that a slow spell of the machine hits both sides. */
export function compare(title: string, ours: number[], baseline: number[]) {
  const ratios = ours.map((value, round) => value / baseline[round]!);
  console.log(`${title.padEnd(52)} ${spread(ours)} over ${spread(baseline)} = ${spread(ratios)}`);
}

/** Measures the sides in turns, each round beginning with the next, after one round that only warms them up. */
export async function inTurns<Side extends string, Figure>(sides: Record<Side, () => Promise<Figure>>) {
  const names = Object.keys(sides) as Side[];
  const figures = Object.fromEntries(names.map((name) => [name, [] as Figure[]])) as Record<Side, Figure[]>;
  for (let round = -1; round < ROUNDS; round++) {
    for (const index of names.keys()) {
      const name = names.at((index + round) % names.length)!;
      const figure = await sides[name]();
      if (round >= 0) figures[name].push(figure);
    }
  }
  return figures;
}

export async function millisecondsOf(work: () => Promise<unknown>) {
  const began = performance.now();
  await work();
  return performance.now() - began;
}

/** Does `count` pieces of work, `width` at a time. */
export async function inParallel(count: number, width: number, work: (index: number) => Promise<unknown>) {
  let next = 0;
  const lane = async () => {
    while (next < count) await work(next++);
  };
  await Promise.all(Array.from({ length: width }, lane));
}

export async function perSecond(count: number, work: () => Promise<unknown>) {
  return (count * 1000) / (await millisecondsOf(work));
}

export async function samples(count: number, measure: (index: number) => Promise<number>) {
  const values: number[] = [];
  for (let index = 0; index < count; index++) values.push(await measure(index));
  return values;
}
