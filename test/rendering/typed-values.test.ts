import { Client, Connection } from '@temporalio/client';
import { eventually } from '../support/eventually';
import { describeOnBothDatabases } from '../support/postgres';
import { startServer } from '../support/server';

const DATA = '{"2":9007199254740993,"1":[1.10,false,null,"7"],"$time":"2030-01-01T00:00:00Z"}';

const KEEPER = `
name: keeper
edition: 2
trigger:
  packName: Sensor
  name: Begin
  context:
    data: '{{ Event.Payload.data }}'
    due: "{{ Event.Payload.due|datetime|zone('Europe/Berlin') }}"
do:
  - context: { pause: "{{ '1d'|duration }}", passes: [] }
  - for: pass
    in: '{{ range(12) }}'
    do:
      - command: { packName: Console, name: Print, input: { message: '{{ pass }}' } }
      - context: { passes: '{{ Context.passes + [pass] }}' }
  - catch: { packName: Sensor, name: Go, where: '{{ Event.Payload.at < Context.due }}' }
  - chain: { flow: older, input: { data: '{{ Context.data }}', due: '{{ Context.due }}', count: 2 } }
    as: child
  - exit: kept
    output:
      data: '{{ child.Output.data }}'
      later: '{{ Context.due + Context.pause }}'
      child: '{{ child.Output.newer }}'
      passes: '{{ Context.passes|sum }}'
`;

const OLDER = `
name: older
do:
  - context: { count: '{{ Input.count }}' }
  - chain:
      flow: newer
      input: { data: '{{ Input.data|native }}', due: '{{ Input.due }}', count: '{{ Context.count }}' }
    as: child
  - exit: done
    output: { data: '{{ child.Output.data|native }}', newer: '{{ child.Output.summary|native }}' }
`;

const NEWER = `
name: newer
edition: 2
inputs: { data: { type: object }, due: { type: string }, count: { type: integer } }
do:
  - exit: done
    output: { data: '{{ Input.data }}', summary: ['{{ Input.count + 1 }}', '{{ (Input.due|datetime).hour }}'] }
`;

async function hasContinued(address: string, id: string) {
  const connection = await Connection.connect({ address });
  try {
    const { events } = await new Client({ connection }).workflow.getHandle(id).fetchHistory();
    return Boolean(events![0]!.workflowExecutionStartedEventAttributes!.continuedExecutionRunId);
  } finally {
    await connection.close();
  }
}

describeOnBothDatabases('typed values', (database) => {
  test('survive continuing as new, a restart, and chains to edition 1 and back', async () => {
    const server = await startServer({ database, env: { CATCHFLOW_CONTINUE_AS_NEW_AFTER: '30' } });
    for (const flow of [NEWER, OLDER, KEEPER]) await server.api.uploadFlow(flow);
    const sensor = await server.api.registerPack('Sensor');
    const post = (body: string) => server.api.expectStatus([202], 'POST', `${sensor.path}/events`, body);
    // The clocks go forward in Berlin during the day after this time.
    await post(`{"event":"Begin","payload":{"data":${DATA},"due":"2030-03-30T11:00:00.123456789Z"}}`);
    const { id } = (await server.api.listRuns())[0]!;
    const shown = async () => (await server.api.request('GET', `/v1/runs/${id}`)).text;
    await eventually(async () => expect(await shown()).toContain('catch Sensor.Go'));
    expect(await hasContinued(server.temporalAddress, id)).toBe(true);

    await server.restart();
    expect(await shown()).toContain(
      `"context":{"data":${DATA},"due":"2030-03-30T12:00:00.123456789+01:00","pause":"1d","passes":[0,1,2,`,
    );
    await post('{"event":"Go","payload":{"at":"2030-03-30T11:00:00Z"}}');
    await server.api.runWithStatus(id, 'completed');
    expect(await shown()).toContain(
      `"output":{"data":${DATA},"later":"2030-03-31T12:00:00.123456789+02:00","child":[3,12],"passes":66}`,
    );
    await server.stop();
  }, 180_000);
});
