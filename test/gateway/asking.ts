import type { Api } from '../support/api';

const FLOW = `
name: asking
edition: 2
inputs: { app: { type: string } }
do:
  - ask:
      title: 'Deploy {{ Input.app }}?'
      choices: [approve, reject]
      fields:
        reason: { type: string, default: '' }
        hosts: { type: integer, minimum: 1, default: 2, description: How many at a time }
        canary: { type: boolean, default: true }
      notify:
        - command: { packName: Mailer, name: Send, input: { text: '{{ Ask.url }}' } }
    as: answer
  - exit: answered
    output: '{{ answer.Payload }}'
`;

/** Starts a run that asks a question. Its pack repeats the link in its result, as many do. */
export async function ask(api: Api, app = 'shop') {
  const mailer = await api.registerPack('Mailer');
  await api.uploadFlow(FLOW);
  const { json } = await api.expectStatus([201], 'POST', '/v1/flows/asking/runs', { input: { app } });
  const action = await mailer.take();
  const { text: link } = action.input as { text: string };
  await mailer.answer(action, 'Sent', { text: link });
  const { questions } = await api.get('/v1/questions');
  return {
    runId: json.id as string,
    link,
    question: questions.find(({ runId }: { runId: string }) => runId === json.id),
  };
}
