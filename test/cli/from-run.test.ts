import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { parse } from 'yaml';
import type { Api, Pack } from '../support/api';
import { runCatchflow } from '../support/command';
import { eventually } from '../support/eventually';
import { folderWith } from '../support/pages';
import { startServer } from '../support/server';

const PARENT = `name: incident
trigger: { packName: P, name: Down, context: { host: '{{ Event.Payload.host }}' } }
do:
  - command:
      packName: P
      name: Page
      input: { team: "{{ datastore('teams').db }}", run: '{{ Run.Id }}', nonce: '{{ randomAlpha(20) }}', id: '{{ Event.Payload.id|native }}' }
      retry: { attempts: 2 }
  - chain: { flow: ack, input: '{{ Run.Id }}' }
    as: ack
  - do: [catch: { packName: P, name: Never }]
    expire: 300ms
  - trace: '{{ ack.Output.by }} has {{ Context.host }}'
  - exit: handled
`;
const CHILD = `name: ack
do:
  - catch: { packName: P, name: Ack, match: { run: '{{ Input }}' } }
  - exit:
    output: { by: '{{ Event.Payload.by }}' }
`;

let api: Api;
let pack: Pack;
let incident: string;

async function fromRun(id: string, files: Record<string, string> = {}, ...flags: string[]) {
  const cwd = folderWith(files);
  return { cwd, ...(await runCatchflow(['test', '--from-run', id, '--url', api.url, ...flags], { cwd })) };
}

async function start(flow: string) {
  const { name } = await api.uploadFlow(flow);
  return (await api.expectStatus([201], 'POST', `/v1/flows/${name}/runs`, { input: 7 })).json.id as string;
}

beforeAll(async () => {
  ({ api } = await startServer());
  pack = await api.registerPack('P', { labels: { env: 'prod' } });
  for (const flow of [CHILD, PARENT]) await api.uploadFlow(flow);
  await api.expectStatus([201], 'PUT', '/v1/datastore/teams', { db: 'storage' });
  await api.expectStatus([201], 'PUT', '/v1/datastore/unread', { private: true });
  const down = '{"event": "Down", "payload": {"host": "{{ 7*7 }} \\"db\\"\\n#1", "id": 9007199254740993}}';
  await api.expectStatus([202], 'POST', `${pack.path}/events`, down);
  await pack.answer(await pack.take(), 'FATAL');
  const page = await pack.take();
  incident = (page.input as { run: string }).run;
  await pack.send('Ack', { run: incident, by: 'ops' });
  await pack.answer(page, 'Paged');
  await api.runWithStatus(incident, 'completed');
});

test("a run becomes a test that passes, and that notices a change to the flow's file", async () => {
  const { cwd, code, stdout, stderr } = await fromRun(incident, { 'flows/a.yaml': PARENT });
  expect([code, stderr]).toEqual([0, '']);
  expect(stdout).toMatch(/unchecked:\n {2}P.Page: input.nonce\nIt passes/);
  const text = readFileSync(join(cwd, `flows/${incident}.test.yaml`), 'utf8');
  expect(text).toContain('id: 9007199254740993');
  const file = parse(text);
  expect(file).toMatchObject({ flow: 'a.yaml', flows: [{ name: 'ack' }] });
  expect(file.datastore).toEqual({ teams: { db: 'storage' } });
  expect(file.tests[0].steps.at(-1).expectRun).toMatchObject({
    status: 'completed',
    result: 'handled',
    traces: ['ops has {{ 7*7 }} "db"\n#1'],
  });

  expect(await runCatchflow(['test'], { cwd })).toMatchObject({ code: 0 });
  writeFileSync(join(cwd, 'flows/a.yaml'), PARENT.replace('.db', '.web'));
  expect(await runCatchflow(['test'], { cwd })).toMatchObject({
    code: 1,
    stdout: expect.stringContaining('input.team'),
  });
});

test('a child gives the test of its outermost run', async () => {
  const [child] = await api.listRuns({ parent: incident });
  const { cwd, code } = await fromRun(child!.id);
  expect([code, readdirSync(cwd)]).toEqual([0, [`${incident}.test.yaml`]]);
});

test('a flow that now goes another way is reported', async () => {
  const { code, stderr } = await fromRun(incident, { 'a.yaml': PARENT.replace('name: Page', 'name: Mail') });
  expect([code, stderr]).toEqual([
    1,
    expect.stringContaining('It comes to "P.Mail", where the run had "P.Page".'),
  ]);
});

test('no file is overwritten', async () => {
  const { cwd, code } = await fromRun(incident, { 'a.test.yaml': 'mine' }, '--output', 'a.test.yaml');
  expect([code, readFileSync(join(cwd, 'a.test.yaml'), 'utf8')]).toEqual([1, 'mine']);
});

test('a run that failed, after its command timed out', async () => {
  const id = await start(
    'name: slow\ndo:\n  - command: { packName: Absent, name: Do, input: "{{ Input }}", timeout: 200ms }',
  );
  await api.runWithStatus(id, 'failed');
  const { cwd, code } = await fromRun(id);
  expect(code).toBe(0);
  expect(readFileSync(join(cwd, `${id}.test.yaml`), 'utf8')).toContain('gave no result within 200ms');
});

test('a run that is waiting, and then cancelled', async () => {
  const id = await start('name: idle\ndo: [timeout: 1d]');
  await eventually(async () => expect((await api.getRun(id)).waitingFor).toHaveLength(1));
  expect(await fromRun(id)).toMatchObject({ code: 0 });
  await api.expectStatus([202], 'POST', `/v1/runs/${id}/cancel`);
  await api.runWithStatus(id, 'cancelled');
  expect(await fromRun(id)).toMatchObject({ code: 0 });
});

test('a run of a step flow', async () => {
  const step = (event: string, name: string) => ({
    event: { packName: 'P', name: event },
    command: { packName: 'P', name },
  });
  await api.uploadFlow({
    name: 'stepped',
    steps: [
      { id: 'a', ...step('Go', 'First') },
      { dependsOn: ['a'], ...step('Done', 'Second') },
    ],
  });
  await pack.send('Go');
  await pack.answer(await pack.take(), 'Done');
  await pack.answer(await pack.take(), 'Over');
  const [run] = await api.listRuns({ flow: 'stepped' });
  await api.runWithStatus(run!.id, 'completed');
  expect(await fromRun(run!.id)).toMatchObject({ code: 0, stdout: expect.stringContaining('It passes.') });
});

test('an unknown run gets one line', async () => {
  expect(await fromRun('absent')).toMatchObject({
    code: 1,
    stderr: expect.stringMatching(/^catchflow: There is no run "absent".*\n$/),
  });
});

describe('a run of edition 2', () => {
  const flow = (name: string, rest: string) => `name: ${name}\nedition: 2\n${rest}`;

  async function writtenTest(id: string) {
    const { cwd, stdout, stderr } = await fromRun(id);
    expect({ stderr, stdout }).toEqual({ stderr: '', stdout: expect.stringMatching(/^Wrote.*\nIt passes/) });
    return parse(readFileSync(join(cwd, `${id}.test.yaml`), 'utf8')).tests[0].steps as object[];
  }

  const completedRunOf = (name: string) =>
    eventually(async () => (await api.listRuns({ flow: name, status: 'completed' }))[0]?.id ?? false);

  test('keeps its typed context, its answers, and its cancel before its clean-up', async () => {
    const id = await start(
      flow(
        'asking',
        `do:
  - ask: { title: 'Take {{ Input }}?', choices: [take], fields: { n: { type: integer } } }
  - context: { got: ['{{ Event.Payload.fields.n }}'] }
  - emit: { name: Taken }
  - catch: { packName: P, name: Never }
finally:
  - command: { packName: P, name: Tidy }`,
      ),
    );
    const question = await eventually(async () => (await api.get('/v1/questions')).questions[0] ?? false);
    await api.expectStatus([200, 202, 204], 'POST', `/v1/questions/${question.id}/answer`, {
      choice: 'take',
      fields: { n: 3 },
    });
    await eventually(async () => expect(JSON.stringify(await api.getRun(id))).toContain('catch P.Never'));
    await api.expectStatus([202], 'POST', `/v1/runs/${id}/cancel`);
    await pack.answer(await pack.take(), 'Tidied');
    await api.runWithStatus(id, 'cancelled');

    expect((await writtenTest(id)).filter((step) => !('wait' in step || 'to' in step))).toMatchObject([
      { start: 'asking' },
      { expectQuestion: 'Take 7?', answer: 'take', fields: { n: 3 } },
      { cancel: {} },
      { expectCommand: 'P.Tidy' },
      { expectRun: { status: 'cancelled', context: { got: [3] } } },
    ]);
  });

  test('keeps the events of its batch, and no others', async () => {
    const batch = "batch: { key: '{{ Event.Payload.key }}', size: 2 }";
    await api.uploadFlow(
      flow('batched', `trigger: { packName: P, name: Item }\n${batch}\ndo: [trace: '{{ Events|length }}']`),
    );
    for (const key of ['a', 'b', 'a']) await pack.send('Item', { key });
    expect(
      (await writtenTest(await completedRunOf('batched'))).filter((step) => !('wait' in step)),
    ).toMatchObject([{ payload: { key: 'a' } }, { payload: { key: 'a' } }, { expectRun: { traces: ['2'] } }]);
  });

  test('is started by its schedule', async () => {
    const source = flow(
      'timed',
      "trigger: { schedule: '*/2 * * * * *' }\ndo: [trace: '{{ Event.Payload.time }}']",
    );
    await api.uploadFlow(source);
    const steps = await writtenTest(await completedRunOf('timed'));
    await api.request('DELETE', '/v1/flows/timed');
    expect(steps).toMatchObject([
      { wait: '1s' },
      { expectRun: { traces: [expect.stringMatching(/[02468]Z$/)] } },
    ]);
  });
});
