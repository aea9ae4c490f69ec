import { execFile, execFileSync, spawn } from 'node:child_process';
import { once } from 'node:events';
import { chownSync, copyFileSync, readFileSync, writeFileSync } from 'node:fs';
import { homedir, userInfo } from 'node:os';
import { join } from 'node:path';
import { promisify } from 'node:util';
import { ROOT } from '../support/build';
import { atEndOfFile, tempDir } from '../support/cleanup';
import { eventually } from '../support/eventually';
import { lastingPort } from '../support/ports';
import { startServer, type TestServer } from '../support/server';
import { describeNeeding, findProgram } from '../support/tier';
import { callerOf, untilPack, writePacksFile } from './configured-harness';
import { eventsOf } from './harness';

const installed = findProgram(['gitea'], [join(homedir(), '.cache/catchflow-test/gitea/bin')]);
const SECRETS = { GITEA_PASSWORD: 'the password of ops', GITEA_HOOK: 'the secret of the hook' };
const REPO = { owner: 'ops', repo: 'chores' };

const example = (name: string) => readFileSync(join(ROOT, 'examples/connections', name), 'utf8');

/** Gitea refuses to run as root, and another user may not be able to reach it where it is installed. */
async function startGitea() {
  const folder = tempDir();
  const isRoot = process.getuid?.() === 0;
  const id = (flag: string) => Number(execFileSync('id', [flag, 'nobody'], { encoding: 'utf8' }));
  const user = isRoot ? { uid: id('-u'), gid: id('-g') } : undefined;
  const name = isRoot ? 'nobody' : userInfo().username;
  const program = user ? join(folder, 'gitea') : installed!;
  const port = await lastingPort();
  const config = [
    `RUN_USER = ${name}`,
    `[server]\nHTTP_ADDR = 127.0.0.1\nHTTP_PORT = ${port}\nROOT_URL = http://127.0.0.1:${port}/\nOFFLINE_MODE = true\nDISABLE_SSH = true`,
    '[database]\nDB_TYPE = sqlite3',
    '[security]\nINSTALL_LOCK = true',
    '[oauth2]\nENABLED = false',
    '[webhook]\nALLOWED_HOST_LIST = loopback',
    '[cron.update_checker]\nENABLED = false',
  ];
  writeFileSync(join(folder, 'app.ini'), config.join('\n'));
  if (user) {
    copyFileSync(installed!, program);
    for (const path of [folder, join(folder, 'app.ini')]) chownSync(path, user.uid, user.gid);
  }

  const options = { ...user, cwd: folder, env: { PATH: process.env.PATH, HOME: folder, USER: name } };
  const place = ['--work-path', folder, '--config', join(folder, 'app.ini')];
  const account = ['--username', 'ops', '--password', SECRETS.GITEA_PASSWORD, '--email', 'ops@example.com'];
  await promisify(execFile)(program, [...place, 'migrate'], options);
  await promisify(execFile)(
    program,
    [...place, 'admin', 'user', 'create', ...account, '--must-change-password=false'],
    options,
  );
  const web = spawn(program, [...place, 'web'], { ...options, stdio: 'ignore' });
  const closed = once(web, 'close');
  atEndOfFile(async () => {
    web.kill('SIGKILL');
    await closed;
  });
  const url = `http://127.0.0.1:${port}`;
  await eventually(async () => (await fetch(`${url}/api/healthz`)).ok);
  return url;
}

describeNeeding('Gitea', installed !== undefined, 'Gitea, by its own document', () => {
  let server: TestServer;
  let gitea: ReturnType<typeof callerOf>;

  beforeAll(async () => {
    const packs = example('fix-by-issue.packs.yaml').replace('http://localhost:3000', await startGitea());
    server = await startServer({ env: writePacksFile(packs, { secrets: SECRETS }).env });
    expect((await untilPack(server.api, 'Gitea', 'live')).commands.length).toBeGreaterThan(400);
    gitea = callerOf(server.api, 'Gitea');

    const repository = await gitea('createCurrentUserRepo', { body: { name: REPO.repo, private: 'True' } });
    expect(repository.payload).toMatchObject({ status: 201, body: { private: true } });
    const config = { url: `${server.url}/v1/hooks/gitea`, content_type: 'json', secret: SECRETS.GITEA_HOOK };
    const hook = await gitea('repoCreateHook', {
      ...REPO,
      body: { type: 'gitea', active: true, events: ['issues'], config },
    });
    expect(hook.payload.status).toBe(201);
  });

  test("a flow opens an issue, and Gitea's signed webhook about it wakes the same run", async () => {
    const { api } = server;
    expect((await api.uploadFlow(example('fix-by-issue.yaml'))).warnings).toEqual([]);
    await api.expectStatus([202], 'POST', '/v1/packs/Console/events', {
      event: 'BackupFailed',
      payload: { host: 'db-1' },
    });
    const { issue } = await eventually(async () => (await eventsOf(api, 'Webhook', 'gitea'))[0].payload.body);
    expect(issue.title).toBe('The backup of db-1 failed');
    const [run] = await api.listRuns({ flow: 'fix-by-issue' });
    expect(run!.status).toBe('running');

    await gitea('issueEditIssue', { ...REPO, index: String(issue.number), body: { state: 'closed' } });
    expect(await api.runWithStatus(run!.id, 'completed')).toMatchObject({
      result: 'fixed',
      output: { by: 'ops' },
    });
  });

  test('a file is uploaded, an empty answer is null, and an error is FATAL', async () => {
    const { number: index } = (await gitea('issueCreateIssue', { ...REPO, body: { title: 42 } })).payload
      .body;
    const attachment = { filename: 'log.txt', content: 'Zoë' };
    const { body } = (await gitea('issueCreateIssueAttachment', { ...REPO, index, attachment })).payload;
    expect(body).toMatchObject({ name: 'log.txt', size: 4 });
    expect((await gitea('issueDelete', { ...REPO, index })).payload).toMatchObject({
      status: 204,
      body: null,
    });
    expect(await gitea('issueGetIssue', { ...REPO, index })).toMatchObject({
      event: 'FATAL',
      payload: { status: 404 },
    });
  });
});
