import { join } from 'node:path';
import { eventually } from '../test/support/eventually';
import { startServer, type TestServer } from '../test/support/server';
import { openSqlite } from '../test/support/sqlite';
import { compare, inTurns, median, millisecondsOf, samples } from './support/figures';
import { call } from './support/pack';

const REQUESTS = 20;
const on = (name: string) => ({ packName: 'Bench', name });

/** Copies the one real run in the database, with its action, since making a million would take hours. */
function multiply({ dataDir }: TestServer, copies: number) {
  const file = openSqlite(join(dataDir, 'catchflow.db'));
  file.pragma('journal_mode = off');
  file.pragma('cache_size = -1000000');
  const runId = file.prepare('select id from runs').pluck().get();
  const numbered = (column: string) => `${column} || '-' || printf('%07d', n)`;
  const data = `replace(data, @runId, ${numbered('@runId')})`;
  const changed: Record<string, Record<string, string>> = {
    runs: { id: numbered('id'), data },
    actions: { id: numbered('id'), run_id: numbered('run_id'), data },
  };
  for (const [table, values] of Object.entries(changed)) {
    const columns = (file.pragma(`table_info(${table})`) as { name: string }[])
      .map(({ name }) => name)
      .filter((name) => name !== 'seq');
    file
      .prepare(
        `with recursive numbers (n) as (select 1 union all select n + 1 from numbers where n < ${copies})
        insert into ${table} (${columns.join()})
        select ${columns.map((name) => values[name] ?? name).join()} from (select * from ${table} limit 1), numbers`,
      )
      .run({ runId });
  }
  // Or the search index would catch up in the background, for minutes.
  file.prepare('delete from unindexed').run();
  file.close();
}

async function serverWith(actions: number) {
  const server = await startServer();
  const pack = await server.api.registerPack('Bench');
  await server.api.uploadFlow({ name: 'one', steps: [{ event: on('Go'), command: on('Do') }] });
  const ended = () => eventually(async () => (await server.api.listRuns({ status: 'running' })).length === 0);
  await pack.send('Go');
  await pack.answer(await pack.take(), 'Done');
  await ended();
  await server.stop();
  multiply(server, actions - 1);
  await server.start();

  const time = (method: string, path: string) => millisecondsOf(() => call(method, `${server.url}${path}`));
  return async () => {
    for (let count = 0; count < REQUESTS; count++) await pack.send('Go');
    await eventually(async () => {
      const runs = await Promise.all(
        (await server.api.listRuns({ status: 'running' })).map(({ id }) => server.api.getRun(id)),
      );
      return runs.every(({ waitingFor }) => (waitingFor as unknown[]).length > 0);
    });
    const runs = median(await samples(REQUESTS, () => time('GET', '/v1/runs?flow=one')));
    const audit = median(await samples(REQUESTS, () => time('GET', '/v1/audit/flows?flowName=one')));
    const taken: string[] = [];
    const takeOne = async () =>
      taken.push(await call('POST', `${server.url}${pack.path}/actions/take?wait=0`));
    const take = median(await samples(REQUESTS, () => millisecondsOf(takeOne)));
    for (const action of taken) await pack.answer(JSON.parse(action), 'Done');
    await ended();
    return { take, 'run list': runs, 'audit page': audit };
  };
}

export async function measureStored() {
  const { many, few } = await inTurns({ many: await serverWith(1_000_000), few: await serverWith(1000) });
  for (const read of ['take', 'run list', 'audit page'] as const) {
    const of = (rounds: typeof many) => rounds.map((round) => round[read]);
    compare(`${read}, ms, with 1,000,000 actions, over 1,000`, of(many), of(few));
  }
}
