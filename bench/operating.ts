import { join } from 'node:path';
import { eventually } from '../test/support/eventually';
import { startServer, type TestServer } from '../test/support/server';
import { openSqlite } from '../test/support/sqlite';
import { compare, inParallel, inTurns, median, millisecondsOf, report, samples } from './support/figures';
import { call } from './support/pack';

const STORED_RUNS = Number(process.env.BENCH_STORED_RUNS ?? 1_000_000);
const CANCELLED_RUNS = Number(process.env.BENCH_CANCELLED_RUNS ?? 10_000);
const REQUESTS = 20;
const DAY_MS = 86_400_000;
const PATIENTLY = { timeoutMs: 3_600_000 };

const ORDER = {
  name: 'order',
  title: 'Order {{ Input.number }}',
  do: [{ context: { number: '{{ Input.number }}' } }, { fail: 'Order {{ Input.number }} is unknown' }],
};
const READS = {
  'search for one run': '/v1/runs?q=N500',
  'search for a word of all': '/v1/runs?q=order&flow=order',
  'search among the failed': '/v1/runs?q=order&status=failed&order=ended',
  'home page': '/v1/overview',
};

/** Copies the one real run across the last day and ten flows. One copy in seven has failed. */
function multiply({ dataDir }: TestServer, copies: number) {
  const file = openSqlite(join(dataDir, 'catchflow.db'));
  file.pragma('journal_mode = off');
  file.exec(`
    with recursive numbers (n) as (select 1 union all select n + 1 from numbers where n < ${copies}),
    copies as (
      select 'order-' || printf('%07d', n) || lower(hex(randomblob(6))) as id, version_id,
        iif(n % 10, 'flow-' || (n % 10), 'order') as flow, iif(n % 7, 'completed', 'failed') as status,
        created_at - ${DAY_MS} + n * ${DAY_MS} / ${copies + 1} as time, replace(data, 'N0', 'N' || n) as data
      from (select * from runs limit 1), numbers)
    insert into runs (id, flow_key, version_id, status, flow_status_key, created_at, ended_at, data)
    select id, flow, version_id, status, flow || '","' || status, time, time + 50, json_set(data,
      '$.id', id, '$.flow', flow, '$.status', status, '$.outcome.status', status, '$.createdAt', time, '$.endedAt', time + 50)
    from copies`);
  file.close();
}

async function serverWith(runs: number) {
  const server = await startServer();
  await server.api.uploadFlow(ORDER);
  const { json } = await server.api.expectStatus([201], 'POST', '/v1/flows/order/runs', {
    input: { number: 'N0' },
  });
  await eventually(async () => (await server.api.getRun(json.id)).status === 'failed');
  await server.stop();
  multiply(server, runs - 1);
  await server.start();
  const indexing = await millisecondsOf(() =>
    eventually(async () => !(await server.api.get('/v1/overview')).incomplete, PATIENTLY),
  );
  report(`indexing ${runs.toLocaleString('en')} earlier runs, s`, [indexing / 1000]);
  if ((await server.api.listRuns({ q: 'N500' })).length !== 1) throw new Error('The search misses a run.');

  return async () => {
    const figures: number[] = [];
    for (const path of Object.values(READS)) {
      figures.push(
        median(await samples(REQUESTS, () => millisecondsOf(() => call('GET', server.url + path)))),
      );
    }
    return figures;
  };
}

export async function measureSearch() {
  const { many, few } = await inTurns({ many: await serverWith(STORED_RUNS), few: await serverWith(1000) });
  for (const [index, read] of Object.keys(READS).entries()) {
    const of = (rounds: number[][]) => rounds.map((round) => round[index]!);
    compare(`${read}, ms, ${STORED_RUNS.toLocaleString('en')} over 1,000`, of(many), of(few));
  }
}

export async function measureBulkCancel() {
  const { api, url } = await startServer();
  const pack = await api.registerPack('Bench');
  await api.uploadFlow({ name: 'waiter', do: [{ timeout: '24h' }] });
  await api.uploadFlow({
    name: 'other',
    steps: [{ event: { packName: 'Bench', name: 'Go' }, command: { packName: 'Bench', name: 'Do' } }],
  });
  await inParallel(CANCELLED_RUNS, 16, () => call('POST', `${url}/v1/flows/waiter/runs`));
  await eventually(
    async () => (await call('GET', `${url}/metrics`)).includes('\ncatchflow_backlog 0\n'),
    PATIENTLY,
  );

  const otherFlow = () =>
    millisecondsOf(async () => {
      await pack.send('Go');
      await pack.answer(await pack.take(), 'Done');
    });
  const atRest = await samples(REQUESTS, otherFlow);
  const meanwhile: number[] = [];
  const cancelling = await millisecondsOf(async () => {
    const asked = api.expectStatus([202], 'POST', '/v1/runs/bulk', {
      action: 'cancel',
      filter: { flow: 'waiter' },
    });
    do meanwhile.push(await otherFlow());
    while ((await api.listRuns({ flow: 'waiter', status: 'running', limit: '1' })).length > 0);
    await asked;
  });
  report(`bulk cancel of ${CANCELLED_RUNS.toLocaleString('en')} waiting runs, s`, [cancelling / 1000]);
  report("another flow's run at rest, ms", atRest);
  report("another flow's run meanwhile, ms", meanwhile);
}
