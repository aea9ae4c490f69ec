import { availableParallelism, cpus, loadavg, totalmem } from 'node:os';
import { measureAlarms } from './alarms';
import { measureBacktest } from './backtest';
import { measureCeiling } from './ceiling';
import { measureDistant } from './distant';
import { measureFanOut } from './fan-out';
import { measureLevel } from './level';
import { measureLoop } from './loop';
import { measureNeighbour } from './neighbour';
import { measureBulkCancel, measureSearch } from './operating';
import { measureRender } from './render';
import { measureSoak } from './soak';
import { measureStart } from './start';
import { measureStored } from './stored';
import { measureStreams } from './streams';
import { measureTakeover } from './takeover';
import { measureFullServer, measureThroughput } from './throughput';
import { measureUnmatched } from './unmatched';
import { measureWaiting } from './waiting';

const USUAL = {
  runs: measureThroughput,
  unmatched: measureUnmatched,
  loop: measureLoop,
  waiting: measureWaiting,
  stored: measureStored,
  start: measureStart,
  neighbour: measureNeighbour,
  distant: measureDistant,
  ceiling: measureCeiling,
  level: measureLevel,
  render: measureRender,
  'fan-out': measureFanOut,
  alarms: measureAlarms,
  search: measureSearch,
  bulk: measureBulkCancel,
  backtest: measureBacktest,
};
const ALL: Record<string, () => Promise<void>> = {
  ...USUAL,
  postgres: measureFullServer,
  takeover: measureTakeover,
  streams: measureStreams,
  soak: measureSoak,
};

const cleanups: (() => unknown)[] = [];
Object.assign(globalThis, { cleanups });

async function cleanUp() {
  for (const cleanup of cleanups.splice(0).reverse()) await cleanup();
}

async function main(names: string[]) {
  const unknown = names.find((name) => !Object.hasOwn(ALL, name));
  if (unknown)
    throw new Error(`There is no benchmark "${unknown}". Choose from: ${Object.keys(ALL).join(', ')}.`);
  const memory = `${Math.round(totalmem() / 2 ** 30)} GB`;
  console.log(`${availableParallelism()} cores of ${cpus()[0]?.model}, ${memory}, Node ${process.version}`);
  for (const name of names) {
    console.log(`\n== ${name} (load average before it: ${loadavg()[0]!.toFixed(1)})`);
    await ALL[name]!().finally(cleanUp);
  }
}

for (const signal of ['SIGINT', 'SIGTERM'])
  process.once(signal, () => void cleanUp().then(() => process.exit(130)));
main(process.argv.length > 2 ? process.argv.slice(2) : Object.keys(USUAL)).then(
  () => process.exit(0),
  (error) => {
    console.error(error);
    process.exit(1);
  },
);
