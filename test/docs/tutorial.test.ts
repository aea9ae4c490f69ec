import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { builtCommand } from '../support/build';
import { tempDir } from '../support/cleanup';
import { spawnProgram } from '../support/command';
import { eventually } from '../support/eventually';
import { startServer, type TestServer } from '../support/server';

const page = readFileSync(join(__dirname, '../../docs/tutorial.md'), 'utf8');

/** Does what the page says, and checks what it promises. The server differs only in its ports. */
class Reader {
  readonly cwd = tempDir();
  server?: TestServer;
  private file = '';
  private commands = '';
  private output = '';

  readonly instructions: [RegExp, (...parts: string[]) => unknown][] = [
    [/Save this[^`]*`(.+?)`/g, (name) => (this.file = join(this.cwd, name))],
    [/^```yaml\n([^]*?)^```/gm, (text) => writeFileSync(this.file, text)],
    [
      /^Change `(.+?)` to `(.+?)`/gm,
      (from, to) => writeFileSync(this.file, readFileSync(this.file, 'utf8').replace(from, to)),
    ],
    [
      /^```sh\n([^]*?)^```/gm,
      (commands) => (commands === 'catchflow serve\n' ? this.serve() : this.run(commands)),
    ],
    [/^```text\n([^]*?)^```/gm, (text) => expect(this.output).toContain(text)],
    [/server prints `(.+?)`/g, (text) => eventually(() => expect(this.server!.output).toContain(text))],
    [
      /list shows `(.+?)`/g,
      (text) => eventually(async () => expect(await this.run(this.commands)).toContain(text)),
    ],
  ];

  private async serve() {
    if (this.server) await this.server.restart();
    else this.server = await startServer({ dataDir: join(this.cwd, '.catchflow') });
  }

  private async run(commands: string) {
    const env = { NODE: process.execPath, MAIN: await builtCommand(), CATCHFLOW_URL: this.server?.url };
    const script = `catchflow() { "$NODE" "$MAIN" "$@"; }\n${commands}`;
    const { exited, seen } = spawnProgram('bash', ['-ec', script], { env, cwd: this.cwd });
    await exited;
    expect(seen.stderr).toBe('');
    this.commands = commands;
    return (this.output = seen.stdout);
  }
}

test('the tutorial works as written', async () => {
  const reader = new Reader();
  const steps = reader.instructions.flatMap(([pattern, act]) => {
    const found = [...page.matchAll(pattern)];
    expect(found).not.toEqual([]);
    return found.map((match) => ({ at: match.index, act: () => act(...match.slice(1)) }));
  });
  for (const { act } of steps.sort((a, b) => a.at - b.at)) await act();
  expect(await reader.server!.api.listRuns()).toMatchObject([{ flow: 'expense', result: 'paid' }]);
}, 240_000);
