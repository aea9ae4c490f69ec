import { eventually } from '../support/eventually';
import { install } from './installation';

// What a run costs, counted instead of timed. docs/performance.md repeats these figures.

const TWO_STEPS = `
name: two
steps:
  - { id: first, event: { packName: P, name: Go }, command: { packName: P, name: First } }
  - { dependsOn: [first], event: { packName: P, name: Done }, command: { packName: P, name: Second } }`;

test('a run of two steps takes three workflow tasks', async () => {
  const app = await install();
  const pack = await app.pack('P');
  await app.upload(TWO_STEPS);
  await pack.send('Go');
  const [{ id }] = await app.runsOf('two');
  const eventsOf = async () => (await app.workflow(id).fetchHistory()).events!;
  for (const step of [1, 2]) {
    const action = await pack.take();
    // A result that beats the end of the task which sent its command shares that task.
    await eventually(
      async () => (await eventsOf()).filter((event) => event.markerRecordedEventAttributes).length === step,
    );
    await pack.answer(action, 'Done');
  }
  await app.closed(id);
  const events = await eventsOf();
  expect(events.filter((event) => event.workflowTaskCompletedEventAttributes)).toHaveLength(3);
  expect(events).toHaveLength(16);
});
