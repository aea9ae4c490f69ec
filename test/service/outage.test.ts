import { execFileSync } from 'node:child_process';
import type { Api } from '../support/api';
import { eventually } from '../support/eventually';
import { describeWithPostgres, execute, startPostgres } from '../support/postgres';
import { startServer } from '../support/server';
import { describeNeeding, findProgram } from '../support/tier';

const FLOW = `
name: echo
steps:
  - event: { packName: Chat, name: Word }
    command: { packName: Chat, name: Say, input: "{{ Event.Payload }}" }
`;

async function prepare(api: Api) {
  const chat = await api.registerPack('Chat');
  await api.uploadFlow(FLOW);
  const post = (payload: string) => api.request('POST', `${chat.path}/events`, { event: 'Word', payload });

  /** What was refused has left no trace, and what is accepted afterwards acts. */
  return async function expectOutage(begin: () => unknown, end: () => unknown) {
    const before = (await api.get('/v1/events')).events;
    await begin();
    for (const { status, headers, json } of await Promise.all(['a', 'b', 'c'].map(post))) {
      expect([status, json.code, headers.get('retry-after')]).toEqual([503, 'database-unavailable', '2']);
    }
    await end();
    await eventually(async () => expect((await api.get('/v1/events')).events).toEqual(before));
    await eventually(async () => (await post('back')).status === 202);
    expect(await chat.take()).toMatchObject({ input: 'back' });
  };
}

const prlimit = findProgram(['prlimit']);

describeNeeding('prlimit', prlimit !== undefined, 'on SQLite', () => {
  test('a disk that takes no more gives 503, and service returns with the room', async () => {
    const server = await startServer();
    const limitFiles = (bytes: string) =>
      execFileSync(prlimit!, [`--pid=${server.process.child.pid}`, `--fsize=${bytes}:`]);
    const expectOutage = await prepare(server.api);
    await expectOutage(
      () => limitFiles('0'),
      () => limitFiles('unlimited'),
    );
  });
});

describeWithPostgres('on PostgreSQL', () => {
  test('a lost database and a commit that finds the disk full give 503, and service returns', async () => {
    const postgres = await startPostgres();
    const url = await postgres.createDatabase();
    const expectOutage = await prepare((await startServer({ env: { CATCHFLOW_DATABASE_URL: url } })).api);
    await expectOutage(postgres.stop, postgres.start);

    const failCommits = `
      create function full_disk() returns trigger language plpgsql as 'begin raise disk_full; end';
      create constraint trigger full_disk after insert on events initially deferred
        for each row execute function full_disk()`;
    await expectOutage(
      () => execute(url, failCommits),
      () => execute(url, 'drop function full_disk cascade'),
    );
  });
});
