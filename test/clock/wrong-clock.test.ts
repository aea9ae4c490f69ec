import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { tempDir } from '../support/cleanup';
import { eventually } from '../support/eventually';
import { describeOnBothDatabases, execute } from '../support/postgres';
import { startServer, type TestServer } from '../support/server';

const HOUR = 3_600_000;
const YEAR = 8760 * HOUR;

const LOOP = `
name: loop
do:
  - while: true
    do:
      - catch: { packName: P, name: Go }
      - timeout: 1s
      - command: { packName: P, name: Done, input: '{{ Event.Payload }}' }`;

async function prepare({ api }: TestServer) {
  const pack = await api.registerPack('P');
  await api.uploadFlow(LOOP);
  await api.uploadFlow(
    `{ name: approval, do: [{ do: [{ catch: { packName: P, name: Yes } }], expire: { after: 30m, then: [exit: late] } }] }`,
  );
  const start = async (flow: string) => (await api.request('POST', `/v1/flows/${flow}/runs`, {})).json.id;
  const loop = await start('loop');
  return {
    pack,
    start,
    loop,
    lap: async (payload: string) => {
      const action = await pack.take();
      expect(action.input).toBe(payload);
      await pack.answer(action, 'Ok');
    },
    newestEventTime: async () => Date.parse((await api.get('/v1/events')).events[0].receivedAt),
  };
}

function steppedClock(step: number) {
  const file = join(tempDir(), 'step');
  writeFileSync(file, String(step));
  return {
    env: {
      CLOCK_STEP_FILE: file,
      NODE_OPTIONS: `--require ${JSON.stringify(join(__dirname, 'stepped-clock.js'))}`,
    },
    set: (milliseconds: number) => writeFileSync(file, String(milliseconds)),
  };
}

describeOnBothDatabases('a wrong clock', (database) => {
  test('that is an hour ahead for a moment is logged, and expires and freezes nothing', async () => {
    const clock = steppedClock(0);
    const server = await startServer({ database, env: clock.env });
    const { pack, start, lap, newestEventTime } = await prepare(server);
    const approval = await start('approval');

    clock.set(HOUR);
    await eventually(() => /clock has stepped 3600 s/.test(server.output));
    await pack.send('Yes');
    await pack.send('Go', 'during');
    expect(await newestEventTime()).toBeLessThan(Date.now() + HOUR / 2);
    await lap('during');
    clock.set(0);
    await pack.send('Go', 'after');
    await lap('after');
    const ended = await eventually(async () => {
      const run = await server.api.get(`/v1/runs/${approval}`);
      return run.status === 'completed' && run;
    });
    expect(ended.result).not.toBe('late');
  });

  test('that has taken the log a year ahead is undone, for new runs and for those that saw it', async () => {
    // On PostgreSQL it takes the database's own clock to do that, so there the log's time is set by hand.
    const clock = steppedClock(database === 'sqlite' ? YEAR : 0);
    const server = await startServer({ database, env: clock.env });
    const { pack, loop, lap, newestEventTime } = await prepare(server);
    if (database === 'sqlite') {
      await pack.send('Go', 'next year');
      await eventually(async () =>
        (await server.api.getRun(loop)).waitingFor.some(({ type }: { type: string }) => type !== 'event'),
      );
    }
    await server.stop();
    const url = server.env.CATCHFLOW_DATABASE_URL;
    if (url)
      await execute(
        url,
        `update log_state set time = time + ${YEAR}; update runs set created_at = created_at + ${YEAR}`,
      );
    clock.set(0);
    await server.start();

    if (database === 'sqlite') await lap('next year');
    await pack.send('Go', 'today');
    await lap('today');
    expect(await newestEventTime()).toBeLessThan(Date.now() + HOUR);
    expect(server.output).toContain('is set back');
  });
});
