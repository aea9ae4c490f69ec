import { eventually } from '../support/eventually';
import { range, startStage, type Stage } from './stage';

let stage: Stage;
beforeAll(async () => {
  stage = await startStage({ CATCHFLOW_CONTINUE_AS_NEW_AFTER: '40' });
});

test('passes, collected times and armed undos outlive continuing as new and a kill', async () => {
  const pack = await stage.api.registerPack('Fan');
  await stage.upload(`
name: fan
edition: 2
do:
  - for: n
    in: '{{ range(30) }}'
    atOnce: 4
    do:
      - command: { packName: Fan, name: Do, input: '{{ n }}' }
        undo: [trace: 'undo {{ n }} {{ Event.Payload }}']
    collect: "{{ '2030-01-01'|datetime + n * '1h'|duration }}"
    as: times
  - fail: '{{ times[-1] - times[0] }}'`);
  const id = await stage.start('fan');
  const answered: unknown[] = [];
  for (const count of range(30)) {
    if (count === 20) {
      await eventually(() => stage.hasContinued(id));
      await stage.server.kill();
      await stage.server.restart();
    }
    const action = await pack.take();
    await pack.answer(action, 'Done', count);
    answered.unshift(`undo ${action.input} ${count}`);
  }
  expect(await stage.ended(id)).toMatchObject({
    status: 'failed',
    error: expect.stringMatching(/: (29h|1d5h)$/),
  });
  expect(await stage.tracesOf(id)).toEqual(answered);
  expect(await stage.waitRowsOf(id)).toBe(0);
});

test('a cancel in Temporal cleans up too, and the workflow says what it waits for meanwhile', async () => {
  const pack = await stage.api.registerPack('Tidy');
  await stage.upload('{ name: tidy, do: [timeout: 1h], finally: [command: { packName: Tidy, name: Up }] }');
  const id = await stage.start('tidy');
  await stage.waiting(id, 'timeout 1h');
  await stage.workflow(id).cancel();
  expect(await stage.waiting(id, 'result of Tidy.Up', 'limit of the clean-up')).toMatchObject({
    status: 'running',
  });
  await pack.answer(await pack.take(), 'Done');
  expect(await stage.closed(id)).toBe('CANCELLED');
});
