import { randomUUID } from 'node:crypto';
import { eventually } from '../../test/support/eventually';
import type { TestServer } from '../../test/support/server';
import { BenchPack } from './pack';

const on = (name: string) => ({ packName: 'Bench', name });
const command = (name: string) => ({ ...on(name), input: { id: '{{ Event.Payload.id }}' } });

const FLOWS = {
  steps: {
    steps: [
      { id: 'first', event: on('steps'), command: command('First') },
      { id: 'second', dependsOn: ['first'], event: on('FirstDone'), command: command('Second') },
    ],
  },
  script: { trigger: on('script'), do: [{ command: command('First') }, { command: command('Second') }] },
};

/** The main workload: event, command, result, command, result. */
export async function twoSteps(server: TestServer) {
  const pack = await BenchPack.register(server, 'Bench', 4);
  for (const [name, flow] of Object.entries(FLOWS)) await server.api.uploadFlow({ name, ...flow });

  /** One run, up to its last result. Gives how long each of its commands took to come. */
  async function delays(form: keyof typeof FLOWS) {
    const id = randomUUID();
    const first = await pack.commandAfter(id, () => pack.send(form, { id }));
    const second = await pack.commandAfter(id, () => pack.answer(first.action, 'FirstDone'));
    await pack.answer(second.action, 'SecondDone');
    return [first.milliseconds, second.milliseconds] as const;
  }
  return {
    delays,
    /** Gives the run's hop. */
    run: async (form: keyof typeof FLOWS) => (await delays(form))[1],
    ended: (flow: string) =>
      eventually(
        async () => (await server.api.listRuns({ flow, status: 'running', limit: '1' })).length === 0,
      ),
  };
}
