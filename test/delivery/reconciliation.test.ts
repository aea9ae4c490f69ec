import { Client, Connection } from '@temporalio/client';
import type { Pack } from '../support/api';
import { atEndOfFile } from '../support/cleanup';
import { eventually } from '../support/eventually';
import { startServer, type TestServer } from '../support/server';
import { startTemporal } from '../support/temporal';

const PARENT = `
name: parent
do:
  - chain: { flow: child, input: "{{ Input }}" }
    as: child
  - exit: done
    output: "{{ child.Output }}"
`;
const CHILD = `
name: child
concurrency: { key: "{{ Input }}", mode: queue }
do:
  - state: next
  - catch: { packName: Chat, name: Word, match: { to: "{{ Input }}" } }
  - if: "{{ Event.Payload.word == 'end' }}"
    then: [{ exit: done, output: "{{ Context.words }}" }]
  - context: { words: "{{ Context.words }}{{ Event.Payload.word }}" }
  - jump: next
`;

let home: Awaited<ReturnType<typeof startTemporal>>;
let temporal: Client;
let server: TestServer;
let chat: Pack;

beforeAll(async () => {
  home = await startTemporal();
  const connection = await Connection.connect({ address: home.address });
  atEndOfFile(() => connection.close());
  temporal = new Client({ connection });
  server = await startServer({
    env: { TEMPORAL_ADDRESS: home.address, CATCHFLOW_CONTINUE_AS_NEW_AFTER: '20' },
  });
  chat = await server.api.registerPack('Chat');
  for (const flow of [CHILD, PARENT]) await server.api.uploadFlow(flow);
});

const say = (to: string, word: string) => chat.send('Word', { to, word });

async function start(flow: string, input: string): Promise<string> {
  return (await server.api.expectStatus([201], 'POST', `/v1/flows/${flow}/runs`, { input })).json.id;
}

async function startFamily(name: string) {
  const parent = await start('parent', name);
  const child = await eventually(async () => {
    const [run] = await server.api.listRuns({ parent });
    expect(run.waitingFor).toHaveLength(1);
    return run.id;
  });
  return { parent, child };
}

async function hear(child: string, to: string, words: string) {
  await say(to, words.at(-1)!);
  await eventually(async () => expect((await server.api.getRun(child)).context).toEqual({ words }));
}

test('a run whose workflow was deleted fails, frees its key and tells its parent', async () => {
  const { parent, child } = await startFamily('deleted');
  const queued = await start('child', 'deleted');
  await server.stop();
  const workflowExecution = { workflowId: child };
  await temporal.workflowService.deleteWorkflowExecution({ namespace: 'default', workflowExecution });
  await eventually(() => expect(temporal.workflow.getHandle(child).describe()).rejects.toThrow(/not found/));
  await server.start();

  const error = 'Temporal has no workflow for this run.';
  expect(await server.api.runWithStatus(child, 'failed')).toMatchObject({ error, waitingFor: [] });
  expect((await server.api.runWithStatus(parent, 'failed')).error).toContain(error);
  await say('deleted', 'end');
  await server.api.runWithStatus(queued, 'completed');
});

test('in another Temporal nothing is destroyed, and the runs go on at home, or there once they may move', async () => {
  const [returning, moving] = [await startFamily('returning'), await startFamily('moving')];
  let words = '';
  await eventually(async () => {
    await hear(moving.child, 'moving', (words += 'a'));
    const [first] = (await temporal.workflow.getHandle(moving.child).fetchHistory()).events!;
    return Boolean(first.workflowExecutionStartedEventAttributes!.continuedExecutionRunId);
  });
  await hear(moving.child, 'moving', (words += 'b'));

  const other = await startTemporal();
  await server.restart({ env: { TEMPORAL_ADDRESS: other.address }, ready: false });
  await say('returning', 'end');
  const newcomer = await start('child', 'newcomer');
  const moveTo = await eventually(() => /CATCHFLOW_TEMPORAL_MOVE_TO .* to ([\w-]+)/.exec(server.output)![1]);
  expect((await server.api.request('GET', '/ready')).status).toBe(503);

  await server.restart({ env: { TEMPORAL_ADDRESS: home.address } });
  await server.api.runWithStatus(returning.parent, 'completed');
  await hear(newcomer, 'newcomer', 'n');

  await server.restart({ env: { TEMPORAL_ADDRESS: other.address }, ready: false });
  await say('moving', 'c');
  await server.restart({ env: { CATCHFLOW_TEMPORAL_MOVE_TO: moveTo } });
  await hear(moving.child, 'moving', (words += 'cd'));
  await say('moving', 'end');
  expect(await server.api.runWithStatus(moving.parent, 'completed')).toMatchObject({ output: words });
  await say('newcomer', 'end');
  expect(await server.api.runWithStatus(newcomer, 'completed')).toMatchObject({ output: 'n' });

  // With no run under way there is nothing to lose.
  await server.restart({ env: { TEMPORAL_ADDRESS: home.address } });
  expect(server.output).toContain('The runs have moved');
});
