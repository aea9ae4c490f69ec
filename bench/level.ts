import { readFlow } from '../src/language';
import { readSettings } from '../src/settings';
import { Simulation } from '../src/simulator/simulation';
import { compare, inTurns } from './support/figures';

// The CPU that the interpreter and the rules spend on one item, lap or member, at two sizes. It runs in the simulator,
// where no database or Temporal adds a cost that would be the same at both.

const SIZE = Number(process.env.BENCH_ITEMS ?? 1000);
const LAPS = 200;
const PACK = { id: 'Bench', name: 'Bench', labels: [] };
const on = (name: string, more = {}) => ({ packName: 'Bench', name, ...more });
const range = (length: number) => Array.from({ length }, (_, index) => index);

async function started(statement: object, input?: unknown) {
  const simulation = new Simulation({ limits: readSettings({}), time: 0, random: Math.random });
  simulation.upload(readFlow(JSON.stringify({ name: 'level', edition: 2, do: [statement] })).flow!);
  await simulation.start('level', JSON.stringify(input));
  return simulation;
}

async function answer(simulation: Simulation, times: number) {
  for (let count = 0; count < times; count++) {
    await simulation.settle();
    const [action] = simulation.offered();
    await simulation.take(action!);
    await simulation.answer(PACK, action!.id, { name: 'Done' });
  }
}

async function cpuForEach(count: number, work: () => Promise<unknown>) {
  const began = process.cpuUsage();
  await work();
  const { user, system } = process.cpuUsage(began);
  return (user + system) / 1000 / count;
}

async function item(size: number) {
  const hosts = range(size).map((index) => ({ name: `host-${index}`, zone: 'a' }));
  const body = [{ command: on('Work', { input: '{{ host.name }}' }) }];
  const simulation = await started({ for: 'host', in: '{{ Input }}', do: body }, hosts);
  return cpuForEach(size, () => answer(simulation, size));
}

/** The first lap has to search the topic, so it is left out. */
async function lap(size: number) {
  const race = { or: [{ command: on('Work') }, { catch: on('Stop', { match: { id: 'mine' } }) }] };
  const simulation = await started({ while: true, do: [race] });
  for (const id of range(size))
    await simulation.send(PACK, { name: 'Stop', payload: JSON.stringify({ id }) });
  await answer(simulation, 1);
  return cpuForEach(LAPS, () => answer(simulation, LAPS));
}

/** Each turn copies the whole state, so members whose events come one at a time cost more in a larger group. */
async function member(size: number, eventsPerTurn: number) {
  const simulation = await started({ and: range(size).map((index) => ({ catch: on(`E${index}`) })) });
  return cpuForEach(size, async () => {
    for (const index of range(size)) {
      if (index % eventsPerTurn === 0) await simulation.settle();
      await simulation.send(PACK, { name: `E${index}` });
    }
    await simulation.settle();
  });
}

export async function measureLevel() {
  const group = Math.ceil(SIZE / 20);
  const cases: [string, number, (size: number) => Promise<number>][] = [
    ['an item of a list', SIZE, item],
    ['a lap beside a topic', SIZE, lap],
    ['a member, all at once, of an and', group, (size) => member(size, Infinity)],
    ['a member, one by one, of an and', group, (size) => member(size, 1)],
  ];
  for (const [name, size, measure] of cases) {
    const { small, large } = await inTurns({ small: () => measure(size), large: () => measure(10 * size) });
    compare(`ms for ${name} of ${10 * size}, over ${size}`, large, small);
  }
}
