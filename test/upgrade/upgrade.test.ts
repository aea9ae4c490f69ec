import { copyFileSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { gunzipSync } from 'node:zlib';
import { TEMPORAL_CLI } from '../../src/temporal/binary/pins';
import { Pack } from '../support/api';
import { tempDir } from '../support/cleanup';
import { eventually } from '../support/eventually';
import { createPostgresDatabase, describeWithPostgres, execute } from '../support/postgres';
import { startServer, type TestServer } from '../support/server';
import * as edition2 from './edition-2';
import { DATABASES, DUMP, SAVED } from './saved';

/** However old the saved data has become. */
const KEEP = { CATCHFLOW_RETENTION: '36500d' };
const FIFTY_YEARS_MS = 18_250 * 86_400_000;

function unpack(folder: string, files: string[]) {
  const dataDir = tempDir();
  copyFileSync(join(folder, 'temporal.version'), join(dataDir, 'temporal.version'));
  for (const file of files)
    writeFileSync(join(dataDir, file), gunzipSync(readFileSync(join(folder, `${file}.gz`))));
  return dataDir;
}

/** As docs/upgrading.md says. */
async function startOnEmptyTemporal(dataDir: string, databaseUrl?: string) {
  const server = await startServer({
    dataDir,
    env: { ...KEEP, CATCHFLOW_DATABASE_URL: databaseUrl },
    ready: false,
  });
  const id = await eventually(() => /CATCHFLOW_TEMPORAL_MOVE_TO .* to ([\w-]+)/.exec(server.output)![1]);
  await server.restart({ env: { CATCHFLOW_TEMPORAL_MOVE_TO: id } });
  return server;
}

async function finishFirstRuns({ api }: TestServer) {
  const [ci, chat] = [new Pack(api, 'Ci'), new Pack(api, 'Chat')];
  const idsOf = async (flow: string) => (await api.listRuns({ flow })).map(({ id }) => id).reverse();

  const [taken] = await idsOf('release');
  const [{ actionId }] = (await api.get(`/v1/runs/${taken}`)).waitingFor;
  const untaken = await ci.take();
  await api.expectStatus([202], 'POST', `${ci.path}/actions/${actionId}/result`, { event: 'Built' });
  const first = await ci.take();
  await ci.answer(untaken, 'Built');
  const second = await ci.take();
  expect([first.input, second.input]).toEqual(['taken to production', 'untaken to production']);
  for (const action of [first, second]) await ci.answer(action, 'Shipped');

  const [outer] = await idsOf('outer');
  const { waitingFor } = await api.get(`/v1/runs/${(await idsOf('inner'))[0]}`);
  const { until } = waitingFor.find(({ type }: { type: string }) => type === 'expiry');
  const { createdAt } = await api.get(`/v1/runs/${outer}`);
  expect(Date.parse(until) - Date.parse(createdAt)).toBe(FIFTY_YEARS_MS);
  await chat.send('Reply', { thread: 't1', word: 'yes' });
  expect(await api.runWithStatus(outer, 'completed')).toMatchObject({ output: 'outer middle yes' });

  const [tally, queued] = await idsOf('tally');
  await chat.send('Count', 'stop');
  expect(await api.runWithStatus(tally, 'completed')).toMatchObject({ output: '8' });
  for (const word of ['9', 'stop']) await chat.send('Count', word);
  expect(await api.runWithStatus(queued, 'completed')).toMatchObject({ output: '9' });

  for (const flow of ['release', 'middle', 'inner'])
    for (const id of await idsOf(flow)) await api.runWithStatus(id, 'completed');
  expect(await ci.tryTake()).toBeUndefined();
}

describe.each(readdirSync(SAVED))('what version %s left', (version) => {
  const folder = join(SAVED, version);

  async function finishRuns(server: TestServer) {
    await finishFirstRuns(server);
    if (version !== '0.1.0') await edition2.finishRuns(server.api);
    for (const status of ['running', 'queued']) expect(await server.api.listRuns({ status })).toEqual([]);
    await server.stop();
  }

  test('the runs in its data folder finish', async () => {
    const sameTemporal =
      readFileSync(join(folder, 'temporal.version'), 'utf8').trim() === TEMPORAL_CLI.version;
    await finishRuns(
      sameTemporal
        ? await startServer({ dataDir: unpack(folder, DATABASES), env: KEEP })
        : await startOnEmptyTemporal(unpack(folder, ['catchflow.db'])),
    );
  });

  test('they finish without the embedded Temporal’s file too', async () => {
    await finishRuns(await startOnEmptyTemporal(unpack(folder, ['catchflow.db'])));
  });

  describeWithPostgres('in PostgreSQL', () => {
    test('the runs in its dump finish', async () => {
      const url = await createPostgresDatabase();
      await execute(url, readFileSync(join(folder, DUMP), 'utf8'));
      await finishRuns(await startOnEmptyTemporal(tempDir(), url));
    });
  });
});
