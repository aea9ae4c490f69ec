import { join } from 'node:path';
import { findFiles } from '../../src/cli/files/find-files';
import { TestFiles } from '../../src/cli/flow-tests/test-files';
import { DEFAULT_SET_UP } from '../../src/flow-tests/read-tests';
import { SQLITE_FILE } from '../../src/store/connection/connect';
import { atEndOfFile } from '../support/cleanup';
import { eventually } from '../support/eventually';
import { startServer, type TestServer } from '../support/server';
import { openSqlite, type SqliteFile } from '../support/sqlite';
import { ServerPlayer } from './server-player';

const reader = new TestFiles();
const examples = findFiles([join(__dirname, '../../flows')]).tests.flatMap(
  (path) => reader.read(path).tests!,
);
const quick = examples.filter(
  ({ steps, now }) =>
    now === DEFAULT_SET_UP.now && steps.every((step) => step.type !== 'wait' || step.milliseconds <= 2000),
);

let server: TestServer;
let database: SqliteFile;

beforeAll(async () => {
  // The player stands in for every pack, as a test file does offline.
  server = await startServer({ env: { CATCHFLOW_PACKS: 'none' } });
  database = openSqlite(join(server.dataDir, SQLITE_FILE), { readonly: true });
  atEndOfFile(() => database.close());
});

/** No input is on its way to a run, and no run is between two turns. */
function atRest() {
  const state = database.transaction(() => ({
    outbox: database.prepare('select count(*) from outbox').pluck().get(),
    runs: database.prepare("select data from runs where status = 'running'").pluck().all() as string[],
  }));
  return eventually(() => {
    const { outbox, runs } = state();
    return (
      outbox === 0 &&
      runs.every((run) => JSON.parse(run).waitingFor.some(({ type }: { type: string }) => type !== 'expiry'))
    );
  });
}

test('every example has a test that needs no long wait, and no time of its own', () => {
  const names = (tests: typeof examples) => new Set(tests.map(({ flow }) => flow.flow.name));
  expect(names(quick)).toEqual(names(examples));
  expect(names(quick).size).toBe(findFiles([join(__dirname, '../../flows')]).flows.length);
});

test.each(quick.map((each) => [each.flow.flow.name, each.name, each] as const))(
  '%s: %s',
  (_flow, _name, each) => new ServerPlayer(server.api, each, atRest).play(),
);

test('a story that is wrong fails here too', async () => {
  const story = quick.find(({ flow }) => flow.flow.name === 'hello')!;
  const steps = story.steps.map((step) =>
    step.type === 'send' ? { ...step, payload: '{"name":"Eve"}' } : step,
  );
  await expect(new ServerPlayer(server.api, { ...story, steps }, atRest).play()).rejects.toThrow(
    'Hello, Eve!',
  );
});
