import { eventually } from '../support/eventually';
import { startStage } from './stage';

test('after an outage across a deadline, a reply accepted before it wins and a later one does not', async () => {
  const stage = await startStage();
  const chat = await stage.api.registerPack('Chat');
  await stage.upload(`
name: approval
results: [approved, expired]
do:
  - do:
      - catch: { packName: Chat, name: Yes, match: { run: '{{ Run.Id }}' } }
    expire:
      after: '{{ Input }}'
      then:
        - { command: { packName: Chat, name: Nag, input: '{{ Run.Id }}' }, wait: false }
        - exit: expired
  - exit: approved`);

  // On a slow machine the deadline may pass before the outage has begun. Then this starts over, with a longer one.
  async function replyInTime(milliseconds: number): Promise<{ early: string; late: string }> {
    const [early, late] = [
      await stage.start('approval', milliseconds),
      await stage.start('approval', milliseconds),
    ];
    const deadline = Date.parse((await stage.getRun(early)).createdAt as string) + milliseconds;
    for (const id of [early, late])
      await eventually(async () => Date.now() >= deadline || (await stage.openTimersOf(id)) === 1);
    // Without Temporal the worker gets no task, while the gateway still accepts events.
    process.kill(stage.server.temporalPid, 'SIGSTOP');
    await chat.send('Yes', { run: early });
    if (Date.now() < deadline) return { early, late };
    process.kill(stage.server.temporalPid, 'SIGCONT');
    return replyInTime(milliseconds * 2);
  }
  const { early, late } = await replyInTime(2000);
  const { waitingFor } = await stage.getRun(late);
  await eventually(() => Date.now() > Date.parse(waitingFor[0].until!));
  await chat.send('Yes', { run: late });
  for (const id of [early, late]) expect(await stage.getRun(id)).toMatchObject({ status: 'running' });
  await stage.server.kill();
  await stage.server.start();

  expect(await stage.ended(early)).toMatchObject({ result: 'approved' });
  const expired = await stage.ended(late);
  expect(expired.result).toBe('expired');
  expect(expired.history.map(({ type }) => type)).toEqual(['started', 'expired', 'command', 'ended']);
  const nagged = [];
  for (let action = await chat.tryTake(); action; action = await chat.tryTake()) nagged.push(action.input);
  expect(nagged.filter((id) => id === early || id === late)).toEqual([late]);
});
