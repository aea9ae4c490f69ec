// A worker that was frozen goes on with its workflow task, which Temporal has long since given to another.
import type { Delivery } from '../../src/engine/input';
import { playTurn, type RunStart } from '../../src/engine/turn';
import { readFlow } from '../../src/language';
import { createLogger } from '../../src/logging';
import { RunService } from '../../src/service';
import { readSettings } from '../../src/settings';
import { emptyStore } from '../store/records';
import { atEndOfFile } from '../support/cleanup';

const FLOW = `
name: count
do:
  - state: next
  - catch: { packName: Chat, name: Word }
  - context: { words: "{{ Context.words }}{{ Event.Payload }}" }
  - jump: next
`;

async function startRun() {
  const store = await emptyStore('sqlite');
  const service = new RunService({
    store,
    logger: createLogger({ logLevel: 'silent' }),
    settings: readSettings({}),
  });
  atEndOfFile(() => service.close());
  await store.packs.put({ id: 'Chat', name: 'Chat', labels: [], commands: [], events: [], links: [] });
  await service.putFlow({ flow: readFlow(FLOW).flow!, document: '{}', source: FLOW });
  const { id } = await service.startRun('count', undefined);
  return {
    launch: async () => (await service.launchOf(id))!.start,
    getRun: async () => (await store.runs.get(id))!,

    /** Gives the signal that the relay would send. */
    say: async (word: string) => {
      await service.acceptEvent('Chat', { name: 'Word', payload: JSON.stringify(word) });
      return (
        await store.deliveries.due(Date.now(), { inputs: 10, startsPerFlow: 1, staleBefore: 0 })
      ).inputs.map(({ delivery }) => delivery);
    },

    turn: async (workflow: RunStart, inbox: Delivery[] = [], continued = false) => {
      const { flow, state } = workflow;
      workflow.turns = (workflow.turns ?? 0) + 1;
      const reply = await service.takeTurn({ runId: id, turn: workflow.turns, state, inbox, continued });
      if (!reply.aborted) playTurn(flow, state, inbox, reply);
      return reply;
    },
  };
}

test('one that missed a signal reaches the same state as the one that had it', async () => {
  const { launch, turn, say } = await startRun();
  const [current, frozen] = [await launch(), await launch()];
  await turn(current);
  await turn(current, await say('a'));

  await turn(frozen);
  await turn(frozen);
  expect(frozen.state.context).toEqual([['words', 'a']]);
  expect(frozen.state).toEqual(current.state);
});

test('one that asks for a forgotten turn does no harm to the run', async () => {
  const { launch, turn, say, getRun } = await startRun();
  const [current, frozen] = [await launch(), await launch()];
  await turn(current);
  await turn(current, await say('a'), true);

  expect((await turn(frozen)).aborted).toMatchObject({ status: 'failed' });
  await turn(current, await say('b'));
  expect(await getRun()).toMatchObject({ status: 'running', context: [['words', 'ab']] });
});

test('one that is ahead of the database fails the run, and says why', async () => {
  const { launch, turn, getRun } = await startRun();
  await turn({ ...(await launch()), turns: 5 });
  expect((await getRun()).outcome).toEqual({ status: 'failed', error: expect.stringContaining('restored') });
});

test('the database alone rebuilds the state of a run that has continued as new', async () => {
  const { launch, turn, say } = await startRun();
  const current = await launch();
  await turn(current);
  await turn(current, await say('a'));
  await turn(current, await say('b'), true);
  await turn(current, await say('c'));

  const rebuilt = await launch();
  expect(rebuilt.turns).toBe(2);
  expect((await turn(rebuilt, [], true)).more).toBe(true);
  expect((await turn(rebuilt)).more).toBeUndefined();
  expect(rebuilt).toEqual(current);
});

test('a signal that the outbox never held is dropped, in a turn and in its repeat', async () => {
  const { launch, turn, say } = await startRun();
  const [current, frozen] = [await launch(), await launch()];
  await turn(current);
  const [real] = await say('a');
  const inbox = [{ ...real!, id: real!.id - 0.5, position: 999 }, { ...real!, id: 999 }, real!];
  expect((await turn(current, inbox)).strays).toEqual([real!.id - 0.5, 999]);
  expect(current.state.script?.event).toBe(real!.position);

  await turn(frozen);
  await turn(frozen, inbox);
  expect(frozen.state).toEqual(current.state);
});
