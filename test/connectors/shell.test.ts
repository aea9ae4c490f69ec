import { execFileSync } from 'node:child_process';
import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { tempDir } from '../support/cleanup';
import { eventually } from '../support/eventually';
import { lastingPort } from '../support/ports';
import { describeWithSshd, makeKey, startSshd } from './servers/sshd';
import { type Served, serveWith } from './setup';

const sh = (script: string, ...args: string[]) => ['sh', '-c', script, 'sh', ...args];

const commands = {
  Show: ['printf', '[%s]', '{text}', 'before{text}after', '{{text}}'],
  Exit: sh('echo out; echo err >&2; exit "$1"', '{code}'),
  Where: sh('pwd; env; cat'),
  Flood: ['yes'],
  Missing: ['no-such-program'],
  Mark: ['touch', '{file}'],
};
/** Each writes the ids of its processes to a file. Those of Hang ignore SIGTERM, and Leave's outlives its parent. */
const slowCommands = {
  Hang: sh('trap "" TERM; sleep 600 & echo $$ $! > "$1"; echo begun; wait', '{file}'),
  Leave: sh('sleep 600 & echo $! > "$1"; echo begun', '{file}'),
};

/** A process that has ended but has not been reaped does not count. */
function isRunning(pid: string) {
  const states = execFileSync('ps', ['-A', '-o', 'pid=,stat='], { encoding: 'utf8' });
  return new RegExp(`^ *${pid} +[^Z ]`, 'm').test(states);
}

const crlf = (text: string) => text.replaceAll('\n', '\r\n');
const idsIn = (file: string) => readFileSync(file, 'utf8').match(/\d+/g)!;

describeWithSshd('a shell pack', () => {
  let served: Served;
  let sshd: Awaited<ReturnType<typeof startSshd>>;
  const cwd = tempDir();

  beforeAll(async () => {
    sshd = await startSshd();
    const { port, user, knownHosts } = sshd;
    const ssh = { host: '127.0.0.1', port, user, key: { secret: 'KEY' }, knownHosts };
    const usual = { type: 'shell', commands, cwd, env: { STAGE: "it's $prod" }, maxOutput: '100KB' };
    const slow = { type: 'shell', commands: slowCommands, timeout: '5s' };
    served = await serveWith(
      {
        Local: usual,
        Remote: { ...usual, ssh },
        SlowLocal: slow,
        SlowRemote: { ...slow, ssh },
        Patient: { ...slow, ssh, timeout: '5m' },
        Windows: { ...usual, ssh: { ...ssh, key: crlf(sshd.key), knownHosts: 'windows' } },
        Impostor: { ...usual, ssh: { ...ssh, knownHosts: sshd.knownHostsWith(makeKey().public) } },
        Stranger: { ...usual, ssh: { ...ssh, knownHosts: 'empty' } },
        NoFile: { ...usual, ssh: { ...ssh, knownHosts: 'absent' } },
        WrongKey: { ...usual, ssh: { ...ssh, key: makeKey().private } },
        NoKey: { ...usual, ssh: { ...ssh, key: 'id_ed25519' } },
        NoSecret: { ...usual, ssh: { ...ssh, key: { secret: 'UNSET' } } },
        Away: { ...usual, ssh: { ...ssh, port: await lastingPort() } },
      },
      {
        secrets: { KEY: sshd.key },
        files: {
          empty: '',
          windows: Buffer.from(`\ufeff${crlf(readFileSync(knownHosts, 'utf8'))}`, 'utf16le'),
        },
        env: { CATCHFLOW_SECRET_OTHER: 'not-for-children' },
      },
    );
  });

  describe.each(['Local', 'Remote'])('%s', (pack) => {
    const call = (command: string, input?: unknown) => served.call(pack, command, input);

    test('gives each input as one argument, whatever it holds', async () => {
      const texts = [
        `it's "so" \\n \\`,
        '$(echo x) `echo y` $HOME; * | &',
        '--help',
        'two\nlines é',
        '',
        '{text} $&',
      ];
      for (const text of texts) {
        const { event, payload } = await call('Show', { text });
        expect([event, payload]).toEqual([
          'Finished',
          { stdout: `[${text}][before${text}after][{text}]`, stderr: '', code: 0 },
        ]);
      }
    });

    test('takes a number with every digit, and refuses input that does not fit', async () => {
      expect((await call('Show', '{"text": 12345678901234567890}')).payload.stdout).toMatch(
        /^\[12345678901234567890]/,
      );
      expect((await call('Show', {})).payload.error).toMatch(/input\.text/);
      expect((await call('Show', { text: 'a\0b' })).payload.error).toMatch(/NUL/);
    });

    test.each([3, 255])('fails with the output when the code is %i', async (code) => {
      expect(await call('Exit', { code })).toMatchObject({
        event: 'FATAL',
        payload: { error: `sh exited with code ${code}: err`, stdout: 'out\n', stderr: 'err\n', code },
      });
    });

    test("has its folder, its variables and an empty input, and none of the server's settings", async () => {
      const { stdout } = (await call('Where')).payload;
      expect(stdout.split('\n')).toEqual(expect.arrayContaining([cwd, "STAGE=it's $prod"]));
      expect(stdout).not.toMatch(/CATCHFLOW/);
    });

    test('stops endless output', async () => {
      const { event, payload } = await call('Flood');
      expect([event, payload.error]).toEqual([
        'FATAL',
        expect.stringMatching(/larger than 100 ?KB.*maxOutput/),
      ]);
      expect(payload.stdout).toMatch(/^(y\n){1000}/);
    });

    test('names a program that is missing', async () => {
      expect((await call('Missing')).payload.error).toMatch(/no-such-program.*(installed|not found)/);
    });

    test('leaves no child behind at a time-out', async () => {
      const check = async (command: string) => {
        const file = join(tempDir(), 'ids');
        const { payload } = await served.call(`Slow${pack}`, command, { file });
        expect(payload).toMatchObject({
          error: expect.stringMatching(/timed out after 5s/),
          stdout: 'begun\n',
        });
        await eventually(() => expect(idsIn(file).filter(isRunning)).toEqual([]), { timeoutMs: 15_000 });
      };
      await Promise.all([check('Hang'), check('Leave')]);
    });
  });

  test.each([
    ['Impostor', /host key of 127\.0\.0\.1 is not the one in knownHosts.*ssh-keyscan/],
    ['Stranger', /host key of 127\.0\.0\.1 is not in knownHosts/],
    ['NoFile', /knownHosts cannot be read/],
    ['WrongKey', /does not let \S+ in with ssh\.key/],
    ['NoKey', /ssh\.key is not a private key/],
    ['Away', /Connection refused\. Check ssh\.host/],
  ])('runs nothing on %s, and says why once', async (pack, reason) => {
    await served.untilDown(pack, reason);
    const file = join(cwd, pack);
    expect(await served.call(pack, 'Mark', { file })).toMatchObject({
      event: 'FATAL',
      payload: { error: expect.stringMatching(reason) },
    });
    expect(existsSync(file)).toBe(false);
    expect(served.server.output.split(`${pack}: It is down`)).toHaveLength(2);
  });

  test('takes a key and known hosts as Windows saves them', async () => {
    expect((await served.call('Windows', 'Show', { text: 'a' })).event).toBe('Finished');
  });

  test('names a secret that is missing', () => served.untilDown('NoSecret', /UNSET/));

  test('ends a remote command when the server is killed', async () => {
    const file = join(tempDir(), 'ids');
    const command = { packName: 'Patient', name: 'Hang', input: { file } };
    await served.api.uploadFlow({ name: 'hang', do: [{ command }] });
    await served.api.expectStatus([201], 'POST', '/v1/flows/hang/runs', {});
    await eventually(() => expect(idsIn(file).filter(isRunning)).toHaveLength(2));
    await served.server.kill();
    await eventually(() => expect(idsIn(file).filter(isRunning)).toEqual([]));
  });
});
