import { playTurn, type RunStart } from '../src/engine/turn';
import { readFlow } from '../src/language';
import { createLogger } from '../src/logging';
import { RunService } from '../src/service';
import { readSettings } from '../src/settings';
import { openStore } from '../src/store';
import { startServer } from '../test/support/server';
import { inParallel, millisecondsOf, report, ROUNDS, samples } from './support/figures';
import { residentMegabytes } from './support/resources';

const EVENTS = Number(process.env.BENCH_EVENTS ?? 100_000);
const on = (name: string) => ({ packName: 'Bench', name });
const twoSteps = (text: string) =>
  JSON.stringify({
    name: 'two-steps',
    steps: [
      {
        id: 'first',
        event: on('Go'),
        criteria: '{{ Event.Payload.starts }}',
        command: { ...on('First'), input: '{{ Event.Payload.n }}' },
      },
      { dependsOn: ['first'], event: on('FirstDone'), command: { ...on('Second'), input: text } },
    ],
  });

/** Makes the history with the service alone, since Temporal would take minutes and leaves nothing that a backtest reads. */
async function record(dataDir: string) {
  const settings = readSettings({ CATCHFLOW_LOG_LEVEL: 'error' });
  const store = await openStore({ dataDir });
  const service = new RunService({ store, settings, logger: createLogger(settings, process.stderr) });
  const source = twoSteps('live');
  await store.packs.put({ id: 'Bench', name: 'Bench', labels: [], commands: [], events: [], links: [] });
  await service.putFlow({ flow: readFlow(source).flow!, source, document: source });
  const turn = async ({ runId, flow, state }: RunStart, number: number) =>
    playTurn(
      flow,
      state,
      [],
      JSON.parse(JSON.stringify(await service.takeTurn({ runId, turn: number, state, inbox: [] }))),
    );
  const answer = async () => {
    const action = (await service.take('Bench', { waitMs: 10_000, signal: new AbortController().signal }))!;
    await service.acceptResult('Bench', action.id, { name: `${action.command}Done` });
  };

  for (let first = 0; first < EVENTS; first += 1000) {
    await inParallel(Math.min(1000, EVENTS - first), 250, (index) =>
      service.acceptEvent('Bench', {
        name: 'Go',
        payload: JSON.stringify({ n: first + index, starts: index % 10 === 0 }),
      }),
    );
    const { items } = await store.runs.list({ status: 'running' }, { limit: 1000 });
    const starts = await Promise.all(items.map(async ({ id }) => (await service.launchOf(id))!.start));
    for (const number of [1, 2, 3]) {
      await Promise.all(starts.map((start) => turn(start, number)));
      if (number < 3) await Promise.all(starts.map(answer));
    }
  }
  service.close();
  await store.close();
}

export async function measureBacktest() {
  const server = await startServer();
  await server.stop();
  await record(server.dataDir);
  await server.start();
  const megabytes: number[] = [];
  const backtest = async () => {
    const watch = setInterval(() => megabytes.push(residentMegabytes(server)), 500);
    const { json } = await server.api.expectStatus([200], 'POST', '/v1/backtests', {
      flows: [twoSteps('draft')],
    });
    clearInterval(watch);
    if (json.events !== EVENTS || json.runs.changed !== EVENTS / 10 || json.unlikeReal > 0)
      throw new Error(`The backtest is wrong: ${JSON.stringify({ ...json, differences: undefined })}`);
  };
  const before = residentMegabytes(server);
  const seconds = await samples(ROUNDS, async () => (await millisecondsOf(backtest)) / 1000);
  report(`Seconds for ${EVENTS} events, a tenth of which start a run`, seconds);
  report('Most resident MB beyond the server at rest', [Math.max(before, ...megabytes) - before]);
}
