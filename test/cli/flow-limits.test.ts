import { runCatchflow } from '../support/command';
import { eventually } from '../support/eventually';
import { startServer, type TestServer } from '../support/server';
import { folderWith, tracing } from './files';

const LIMITS = {
  CATCHFLOW_MAX_YAML_DEPTH: '150',
  CATCHFLOW_MAX_ALIAS_EXPANSION: '100',
  CATCHFLOW_MAX_FLOW_SIZE: '1KB',
};

const sending = (name: string, input: string) =>
  `name: ${name}\ndo:\n  - command: { packName: P, name: C, input: ${input} }\n`;
const deep = (name: string) => sending(name, '['.repeat(120) + ']'.repeat(120));
const FILES = {
  'deep.yaml': deep('deep'),
  'aliases.yaml': sending('aliases', `[&a ${'x'.repeat(100)}, *a]`),
  'large.yaml': `${tracing('large')}#${'x'.repeat(1024)}`,
};

let server: TestServer;
beforeAll(async () => {
  server = await startServer({ ready: false, env: { ...LIMITS, CATCHFLOW_FLOWS: folderWith(FILES) } });
});

test("serve --flows keeps to the server's limits", async () => {
  expect((await server.api.get('/v1/flows')).flows).toMatchObject([{ name: 'deep' }]);
  await eventually(() => expect(server.output).toMatch(/aliases\.yaml:3:.*more than 100 characters/));
  await eventually(() => expect(server.output).toMatch(/large\.yaml:1:.*CATCHFLOW_MAX_FLOW_SIZE/));
});

test("validate reads the limits' variables, and no others", async () => {
  const cwd = folderWith(FILES);
  const refused = async (env: Record<string, string>) => {
    const { files } = JSON.parse((await runCatchflow(['validate', '--json'], { cwd, env })).stdout);
    return files.flatMap(({ file, diagnostics }: { file: string; diagnostics: unknown[] }) =>
      diagnostics.length > 0 ? file : [],
    );
  };
  expect(await refused({ CATCHFLOW_PORT: 'none' })).toEqual(['deep.yaml']);
  expect(await refused(LIMITS)).toEqual(['aliases.yaml', 'large.yaml']);
});

test('apply uploads a flow that needs a raised limit', async () => {
  const cwd = folderWith({ 'a.yaml': deep('applied') });
  expect(await runCatchflow(['apply', '.', '--url', server.url], { cwd, env: LIMITS })).toMatchObject({
    code: 0,
    stdout: expect.stringContaining('created applied'),
  });
});
