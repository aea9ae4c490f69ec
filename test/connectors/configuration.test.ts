import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { writePacksFile } from '../packs/configured-harness';
import { ROOT } from '../support/build';
import { tempDir } from '../support/cleanup';
import { runCatchflow } from '../support/command';
import { serveWith } from './setup';

const TYPES = ['mcp', 'shell', 'mail', 'postgres', 'llm', 'mqtt', 'kafka'];

describe('the configuration of the pack types', () => {
  const faults: [entry: string, message: RegExp][] = [
    ['{ type: shell, commands: { A: "df -h" } }', /list of a program and its arguments/],
    ["{ type: shell, commands: { A: ['{program}'] } }", /program cannot come from an input/],
    [
      "{ type: shell, commands: { A: [sudo, /bin/bash, -eo, pipefail, -c, 'echo {x}'] } }",
      /would be run as code/,
    ],
    [
      '{ type: shell, commands: {}, ssh: { host: -v, user: a, key: b, knownHosts: c } }',
      /host name or an address/,
    ],
    ['{ type: mcp }', /either command or url/],
    ['{ type: mcp, command: [a], token: b }', /goes only with url/],
    ['{ type: mail }', /smtp, imap or both/],
    ['{ type: mail, smtp: { host: a } }', /needs from/],
    ['{ type: mail, from: a@b, smtp: { host: a, user: b } }', /both user and password/],
    ['{ type: postgres, url: "mysql://a" }', /like postgres:\/\//],
    ['{ type: llm, url: "http://a/v1" }', /model/],
    ['{ type: mqtt, url: "a:1883" }', /begin with mqtt:\/\//],
    ['{ type: mqtt, url: "mqtt://a", topics: ["a/#/b"] }', /whole last level/],
    ['{ type: kafka, brokers: ["a:1,b:2"] }', /one host and port/],
  ];

  test('each fault gets its line, its cause and its fix', async () => {
    const { path } = writePacksFile(
      `packs:\n${faults.map(([entry], index) => `  P${index}: ${entry}\n`).join('')}`,
    );
    const { code, stdout, stderr } = await runCatchflow(['validate', path]);
    expect(code).toBe(1);
    const lines = (stdout + stderr).split('\n');
    for (const [index, [, message]] of faults.entries()) {
      expect(
        lines.filter((line) => line.includes(`.yaml:${index + 2}:`) && line.includes(': error:')),
      ).toEqual([expect.stringMatching(message)]);
    }
  });

  test('that of each page and example is valid', async () => {
    const examples = join(ROOT, 'examples/connections');
    const paths = [
      ...TYPES.map((type) => {
        const page = readFileSync(join(ROOT, `docs/packs/${type}.md`), 'utf8');
        return writePacksFile(/```yaml\n([^]*?)```/.exec(page)![1]).path;
      }),
      ...readdirSync(examples).flatMap((name) => (name.endsWith('.packs.yaml') ? join(examples, name) : [])),
    ];
    expect(await runCatchflow(['validate', ...paths])).toMatchObject({ code: 0 });
  });

  test('a server loads the libraries of no other type than those that it has', async () => {
    const folder = tempDir();
    const [probe, loaded] = [join(folder, 'probe.js'), join(folder, 'loaded')];
    const record = `require('fs').appendFileSync(${JSON.stringify(loaded)}, Object.keys(require.cache).join('\\n'))`;
    writeFileSync(probe, `process.on('exit', () => ${record});`);
    const packs = { Local: { type: 'shell', commands: { Nothing: ['true'] } } };
    const { server } = await serveWith(packs, { env: { NODE_OPTIONS: `--require ${probe}` } });
    await server.stop();
    const files = readFileSync(loaded, 'utf8');
    expect(files).toMatch(/packs\/shell\/index/);
    expect(
      files.match(
        /node_modules\/(@modelcontextprotocol|@platformatic|mqtt|nodemailer|imapflow|postal-mime)\//g,
      ),
    ).toBeNull();
  });
});
