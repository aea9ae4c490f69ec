import { caught, command, playCases, says, script, Stage, trace } from './stage';

const two = { edition: 2 };
const ask = (title: string, details = {}, siblings = {}) => ({
  ask: { title, choices: ['yes', 'no'], ...details },
  ...siblings,
});
const mail = { notify: [command('Mail', {}, { input: { text: 'Open {{ Ask.url }} now' } })] };

describe('ask', () => {
  playCases([
    {
      name: 'opens a question, notifies, and waits',
      top: two,
      do: [{ do: [ask('Deploy {{ Event.Name }}?', mail)], expire: '1h' }],
      cues: 'Mail=Sent',
      status: 'running',
      check: ({ run, questions, simulation }) => {
        const until = simulation.now + 3_600_000;
        expect(questions).toMatchObject([{ title: 'Deploy Go?', choices: ['yes', 'no'], deadline: until }]);
        expect(run.waitingFor[0]).toMatchObject({
          type: 'question',
          description: 'answer to "Deploy Go?"',
          questionId: questions[0].id,
          until,
        });
      },
    },
    {
      name: 'gives the answer as Event and under its name, and leaves the cursor',
      top: two,
      do: [
        ask(
          'Go?',
          { fields: { why: { default: 'none' } } },
          { as: 'answer', ...says('{{ Event.Payload.choice }}') },
        ),
        trace('{{ answer.Payload.fields }}'),
        caught('Early'),
      ],
      cues: 'Early; answer yes',
      traces: ['yes', '{"why":"none"}'],
    },
    {
      name: 'is closed by a deadline',
      do: [{ do: [ask('Go?')], expire: '1h' }, caught('Never')],
      cues: '+1h',
      status: 'running',
      check: ({ questions }) => expect(questions[0].closedAt).toBeDefined(),
    },
    {
      name: 'opens all the questions of an and before it notifies of any',
      do: [{ and: [ask('One?', mail, says('one')), ask('Two?', mail, says('two'))] }],
      cues: 'answer yes 1; Mail=Sent; answer no 0',
      traces: ['two', 'one'],
    },
    {
      name: 'takes an answer while its notify is stuck, and ends that in good order',
      do: [
        ask(
          'Go?',
          { notify: [{ do: mail.notify, finally: [trace('finally')] }, trace('skipped')] },
          says('answered {{ Ask }}'),
        ),
      ],
      cues: 'answer yes',
      traces: ['finally', 'answered '],
      commands: ['Mail:WITHDRAWN'],
    },
    {
      name: 'loses to a timeout beside it while its notify is stuck',
      do: [{ or: [ask('Go?', mail), { timeout: '1h', ...says('late') }] }],
      cues: '+1h',
      traces: ['late'],
      commands: ['Mail:WITHDRAWN'],
    },
    {
      name: 'loses to an event beside it while its notify is stuck',
      do: [{ or: [ask('Go?', mail), caught('Stop', says('stopped'), { match: { id: 1 } })] }],
      cues: '!down; Go; Stop {"id":2}; Stop {"id":3}; Stop {"id":1}; up',
      traces: ['stopped'],
    },
    {
      name: 'fails if its notify does',
      do: [ask('Go?', mail)],
      cues: 'Mail=FATAL',
      status: 'failed',
      error: /P.Mail failed/,
      check: ({ questions }) => expect(questions[0].closedAt).toBeDefined(),
    },
    {
      name: 'in a finally can be answered after a cancel',
      do: [caught('Never')],
      top: { finally: [ask('Roll back?', {}, says('answered'))] },
      cues: 'cancel; cancel; answer yes',
      traces: ['answered'],
      status: 'cancelled',
    },
  ]);
});

describe('Ask.url', () => {
  const slotsOf = (stage: Stage) =>
    stage.actions.map(({ input, secrets = [] }) =>
      secrets.map(({ name, start, end }) => [name, input.slice(start, end)]),
    );

  test('is a slot in a command, also by way of a child, and the link is in nothing that the run stores', async () => {
    const tell = { name: 'tell', do: [command('Chat', {}, { input: '{{ Input }}' })] };
    const notify = [
      trace('{{ Ask.url }}'),
      ...mail.notify,
      { chain: { flow: 'tell', input: '{{ Ask.url }}' } },
    ];
    const stage = await new Stage([script([ask('Go?', { notify })]), tell]).play('Go; Mail=Sent');
    const [{ id, token }] = stage.questions;
    const slot = [`question:${id}`, `[link to question ${id}]`];
    expect(slotsOf(stage)).toEqual([[slot], [slot]]);
    expect(JSON.stringify([stage.runs, stage.actions, [...stage.ledger.histories]])).not.toContain(token);
  });

  test("cannot be had by naming another run's question", async () => {
    const thief = {
      name: 'thief',
      do: [ask('Mine?', { notify: [command('Steal', {}, { input: '{{ Input }}' })] })],
    };
    const stage = await new Stage([script([ask('Go?')]), thief]).play('Go');
    await stage.play(`start thief "[link to question ${stage.questions[0].id}]"`);
    expect(slotsOf(stage)).toEqual([[]]);
  });
});
