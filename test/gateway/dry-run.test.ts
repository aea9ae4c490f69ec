import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import type { Api } from '../support/api';
import { startServer } from '../support/server';

const ROOT = join(__dirname, '../..');
const FLOW = 'name: tried\ndo:\n  - chain: { flow: absent }\n';

let api: Api;
beforeAll(async () => ({ api } = await startServer({ ready: false })));

test('a dry run answers as an upload does, and saves nothing', async () => {
  const tried = await api.expectStatus([200], 'POST', '/v1/flows?dryRun=true', FLOW);
  expect(tried.json.warnings).toMatchObject([{ line: 3, message: 'There is no flow "absent" yet.' }]);
  expect(tried.headers.get('location')).toBeNull();
  await api.expectStatus([200], 'POST', '/v1/flows?dryRun', FLOW);
  await api.expectStatus([400], 'POST', '/v1/flows?dryRun=yes', FLOW);
  await api.expectStatus([404], 'GET', '/v1/flows/tried');

  const saved = await api.expectStatus([201], 'POST', '/v1/flows?dryRun=false', FLOW);
  expect(saved.json).toEqual(tried.json);
});

test.each(['name: x\ndo: [jump: nowhere]\n', 'name: ..\ndo: [exit]\n'])(
  'a dry run refuses %j as an upload does',
  async (flow) => {
    const { json } = await api.expectStatus([400], 'POST', '/v1/flows?dryRun=true', flow);
    expect(json.diagnostics).toHaveLength(1);
    expect((await api.expectStatus([400], 'POST', '/v1/flows', flow)).json).toEqual(json);
  },
);

test.each(['flow', 'flow-test'])('the schema %s is served as it is shipped', async (name) => {
  const shipped = JSON.parse(readFileSync(join(ROOT, `dist/schemas/${name}.json`), 'utf8'));
  expect(shipped.title).toMatch(/^Catchflow/);
  expect(await api.get(`/v1/schemas/${name}`)).toEqual(shipped);
});
