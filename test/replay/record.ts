// `npm run record:histories` runs the flows beside this file, and replaces the histories of the current version.
import { readdirSync, readFileSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { version } from '../../package.json';
import { type Stage, startStage } from '../workflow/stage';
import { eventually } from '../support/eventually';
import { HISTORIES, writeHistory } from './histories';

const FOLDER = join(HISTORIES, version);
const FLOWS = join(__dirname, 'flows');

let stage: Stage;
beforeAll(async () => {
  stage = await startStage({ CATCHFLOW_CONTINUE_AS_NEW_AFTER: '40' });
  await stage.upload(...readdirSync(FLOWS).map((file) => readFileSync(join(FLOWS, file), 'utf8')));
  rmSync(FOLDER, { recursive: true, force: true });
});

/** Saves a history for each time that the run continued as new, and its last. */
async function save(name: string, id: string, status: string) {
  expect(await stage.closed(id)).toBe(status);
  let execution = (await stage.eventsOf(id))[0].workflowExecutionStartedEventAttributes!.firstExecutionRunId;
  for (let part = 1; execution; part++) {
    const history = await stage.temporal.workflow.getHandle(id, execution).fetchHistory();
    writeHistory(join(FOLDER, `${name}-${part}.jsonl`), history);
    execution = history.events!.at(-1)!.workflowExecutionContinuedAsNewEventAttributes?.newExecutionRunId;
  }
}

test('a step flow that retries, chains and fails on a time-out', async () => {
  const pack = await stage.api.registerPack('Steps');
  await pack.send('Pushed', 'main');
  await pack.answer(await pack.take(), 'FATAL', 'no disk');
  await pack.answer(await pack.take(), 'Built');
  await save('steps', (await stage.runsOf('steps', 1))[0], 'FAILED');
  await save('child', (await stage.runsOf('child', 1))[0], 'COMPLETED');
});

test('branches and loops', async () => {
  const pack = await stage.api.registerPack('Control');
  await pack.send('Go', ['a', 'b']);
  await pack.answer(await pack.take(), 'FATAL');
  await save('control', (await stage.runsOf('control', 1))[0], 'COMPLETED');
});

test('every kind of wait', async () => {
  const pack = await stage.api.registerPack('Waits');
  const id = await stage.start('waits');
  const question = await pack.take();
  await pack.send('Reply', { to: 'me' });
  await pack.answer(question, 'Asked');
  await eventually(async () => (await stage.openTimersOf(id)) === 1);
  for (const event of ['Left', 'Right', 'Left', 'Left', 'Up', 'Left']) await pack.send(event);
  await pack.send('KeyDown', { key: 'a', ctrlKey: true });
  await pack.send('Noise');
  await save('waits', id, 'COMPLETED');
});

test('a loop that continues as new, and is cancelled through the API', async () => {
  const pack = await stage.api.registerPack('Looping');
  const id = await stage.start('looping');
  await eventually(async () => {
    await pack.send('Tick');
    return stage.hasContinued(id);
  });
  await stage.cancel(id);
  await save('looping', id, 'CANCELLED');
});

test('a run that is cancelled in Temporal', async () => {
  const id = await stage.start('cancelled');
  await eventually(async () => (await stage.openTimersOf(id)) === 1);
  await stage.workflow(id).cancel();
  await save('cancelled', id, 'CANCELLED');
});

test('passes side by side, with back-off, and then their undos', async () => {
  const pack = await stage.api.registerPack('Fanning');
  const id = await stage.start('fanning');
  for (const payload of ['busy', 'v1', 'v2']) await pack.answer(await pack.take(), 'Deployed', payload);
  await save('fanning', id, 'FAILED');
});

test("a question, a retry, and a cancel that waits for a child's clean-up", async () => {
  const pack = await stage.api.registerPack('Asking');
  const failed = await stage.start('asking');
  const [{ questionId }] = (await stage.waiting(failed, 'answer to "Go?"')).waitingFor;
  await stage.api.expectStatus([200, 202, 204], 'POST', `/v1/questions/${questionId}/answer`, {
    choice: 'go',
  });
  await pack.answer(await pack.take(), 'FATAL');
  await save('asking', failed, 'FAILED');

  const { id } = (await stage.api.expectStatus([201], 'POST', `/v1/runs/${failed}/retry`)).json;
  await pack.answer(await pack.take(), 'Tried');
  const [child] = await stage.runsOf('tidying', 1);
  await stage.waiting(child, 'timeout 1h');
  await stage.cancel(id);
  await stage.waiting(id, 'clean-up of a child', 'limit of the clean-up');
  await pack.answer(await pack.take(), 'Tidied');
  await save('retried', id, 'CANCELLED');
  await save('tidying', child, 'CANCELLED');
});
