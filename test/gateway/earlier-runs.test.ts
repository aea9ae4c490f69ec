import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { gunzipSync } from 'node:zlib';
import { tempDir } from '../support/cleanup';
import { createPostgresDatabase, describeOnBothDatabases, execute } from '../support/postgres';
import { startServer } from '../support/server';
import { DUMP, SAVED } from '../upgrade/saved';

const FOLDER = join(SAVED, '0.1.0');

describeOnBothDatabases('what version 0.1.0 stored', (database) => {
  test('its runs are found, and its flows have versions', async () => {
    const dataDir = tempDir();
    const url = database === 'postgres' ? await createPostgresDatabase() : undefined;
    if (url) await execute(url, readFileSync(join(FOLDER, DUMP), 'utf8'));
    else
      writeFileSync(join(dataDir, 'catchflow.db'), gunzipSync(readFileSync(join(FOLDER, 'catchflow.db.gz'))));
    const env = { CATCHFLOW_RETENTION: '36500d', CATCHFLOW_DATABASE_URL: url };
    const server = await startServer({ dataDir, env, ready: false });
    const { api } = server;

    const runs = await Promise.all((await api.listRuns()).map(({ id }) => api.getRun(id)));
    const values = runs.flatMap(({ id, context, concurrencyKey }) =>
      [
        id.slice(-8),
        (concurrencyKey as string | undefined) ?? [],
        Object.values(context as Record<string, string>),
      ]
        .flat()
        .map((q) => ({ id, q })),
    );
    expect(values.length).toBeGreaterThan(runs.length);
    for (const { id, q } of values) expect((await api.listRuns({ q })).map((run) => run.id)).toContain(id);
    expect(await api.listRuns({ from: '2001-01-01' })).toHaveLength(runs.length);

    const { version, source } = await api.get('/v1/flows/release/source');
    await api.uploadFlow(source);
    const { versions } = await api.get('/v1/flows/release/versions');
    expect(versions.slice(0, 2)).toMatchObject([{ live: true }, { live: false, version }]);
    await server.stop();
  });
});
