import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { parse } from 'yaml';
import { connectDirectly, range } from '../store/records';
import { ROOT } from '../support/build';
import { eventually } from '../support/eventually';
import { describeOnBothDatabases } from '../support/postgres';
import { startServer, type TestServer } from '../support/server';
import { EXPIRING_TABLES } from '../service/site';

const ODD_JSON = String.raw`{"z":1.10,"2":12345678901234567890123,"1":[],"__proto__":{"$x":"\u0000\ud800😀"},"a.b":"{{ 1 }}"}`;
const ODD_TEXT = 'a\0\u001b[2J\u009b\u202e\n\ud800';
const LONG_NAME = `__proto__.$x😀${'n'.repeat(200)}`;

describeOnBothDatabases('a running server', (database) => {
  let server: TestServer;
  const metrics = async () => (await server.api.expectStatus([200], 'GET', '/metrics')).text;
  const logged = () =>
    server.process.seen.stderr
      .split('\n')
      .flatMap((line) => (line.startsWith('{') ? [JSON.parse(line)] : []));
  beforeAll(async () => {
    server = await startServer({ database });
  }, 120_000);
  afterAll(() => server.stop());

  test('carries odd data through a match, a context, Temporal and a child, and escapes it in the log', async () => {
    const { api } = server;
    const pack = await api.registerPack('P');
    await api.uploadFlow({
      name: 'child',
      results: ['done'],
      do: [{ exit: 'done', output: '{{ Input|native }}' }],
    });
    await api.uploadFlow({
      name: 'odd',
      trigger: { packName: 'P', name: LONG_NAME, context: { ['__proto__']: '{{ Event.Payload }}' } },
      do: [
        { catch: { packName: 'P', name: 'Next', match: { text: '{{ Context.__proto__ }}' } } },
        { chain: { flow: 'child', input: '{{ Event.Payload.odd|native }}' }, as: 'child' },
        {
          command: {
            packName: 'P',
            name: LONG_NAME,
            input: ['{{ child.Output|native }}', '{{ Context.__proto__ }}'],
          },
        },
      ],
    });
    const eventId = await pack.send(LONG_NAME, ODD_TEXT);
    await pack.send('Next', { text: ODD_TEXT.replace('\ud800', '\ufffd'), odd: 'the twin' });
    const next = `{"event":"Next","payload":{"text":${JSON.stringify(ODD_TEXT)},"odd":${ODD_JSON}}}`;
    await api.expectStatus([202], 'POST', `${pack.path}/events`, next);

    const taken = await api.expectStatus([200], 'POST', `${pack.path}/actions/take?wait=60`);
    expect(taken.json.command).toBe(LONG_NAME);
    expect(taken.text).toContain(`"input":[${ODD_JSON},${JSON.stringify(ODD_TEXT)}]`);
    await pack.answer(taken.json, 'FATAL', ODD_TEXT);
    const [{ id: runId }] = await api.listRuns({ flow: 'odd' });
    const run = await api.runWithStatus(runId, 'failed');
    expect(Object.entries(run.context as object)).toEqual([['__proto__', ODD_TEXT]]);

    await eventually(() =>
      expect(logged().filter((line) => line.runId === runId && line.msg.startsWith('Run '))).toMatchObject([
        { level: 'info', msg: 'Run started', flow: 'odd', eventId },
        { level: 'warn', msg: 'Run failed', error: expect.stringContaining('\u001b[2J') },
      ]),
    );
    expect(['\0', '\u001b', '\u009b', '\u202e'].filter((control) => server.output.includes(control))).toEqual(
      [],
    );
  });

  test('counts that in its metrics, under labels that no request can multiply', async () => {
    for (const n of range(3)) await server.api.request('GET', `/absent/${n}`);
    expect((await metrics()).split('\n')).toEqual(
      expect.arrayContaining([
        'catchflow_ready 1',
        'catchflow_events_total{kind="event"} 3',
        'catchflow_events_total{kind="result"} 1',
        'catchflow_runs_started_total 2',
        'catchflow_runs_ended_total{status="completed"} 1',
        'catchflow_runs_ended_total{status="failed"} 1',
        'catchflow_request_duration_seconds_count{method="POST",route="/v1/packs/:packId/events",status="202"} 3',
        'catchflow_request_duration_seconds_count{method="other",route="other",status="404"} 3',
      ]),
    );
  });

  test('has the metrics that the manual lists, and that the example alerts use', async () => {
    const read = (file: string) => readFileSync(join(ROOT, 'docs', file), 'utf8');
    const exposed = (await metrics()).match(/(?<=^# TYPE )catchflow_\w+/gm)!;
    expect(
      read('operations.md')
        .match(/(?<=^\| `)catchflow_\w+/gm)!
        .sort(),
    ).toEqual(exposed.sort());
    const rules: { expr: string }[] = parse(read('alerts.yml')).groups[0].rules;
    const used = rules.flatMap(({ expr }) => expr.match(/catchflow_\w+/g) ?? []);
    expect(used.length).toBeGreaterThan(5);
    expect(exposed).toEqual(expect.arrayContaining(used.map((name) => name.replace(/_(bucket|count)$/, ''))));
  });

  test('with a retention of a second, fails an unanswered step and then empties its tables', async () => {
    await server.restart({ env: { FLYTE_TTL_IN_SECONDS: '1', CATCHFLOW_EVENT_RETENTION: '1s' } });
    const pack = await server.api.registerPack('P');
    await server.api.uploadFlow({
      name: 'unheard',
      steps: [
        { id: 'ask', event: { packName: 'P', name: 'Go' }, command: { packName: 'Absent', name: 'Ask' } },
      ],
    });
    for (let count = 0; count < 3; count++) await pack.send('Go');

    const direct = connectDirectly({
      dataDir: server.dataDir,
      databaseUrl: server.env.CATCHFLOW_DATABASE_URL,
    });
    await eventually(async () => {
      for (const table of EXPIRING_TABLES)
        expect(
          await direct
            .selectFrom(table as 'runs')
            .selectAll()
            .execute(),
        ).toEqual([]);
      const failures = logged().filter(({ msg }) => msg === 'Run failed');
      expect(failures).toMatchObject(
        range(3).map(() => ({ error: expect.stringContaining('Step ask: Absent.Ask') })),
      );
      expect(await metrics()).toMatch(/^catchflow_retention_removed_total\{kind="runs"\} [1-9]/m);
    });
  });
});
