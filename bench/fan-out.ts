import { eventually } from '../test/support/eventually';
import { startServer, type TestServer } from '../test/support/server';
import { compare, inParallel, inTurns, perSecond, report } from './support/figures';
import { BenchPack } from './support/pack';
import { residentMegabytes } from './support/resources';

const AT_ONCE = 32;
const ITEMS = Number(process.env.BENCH_ITEMS ?? 1000);

const work = (id: string) => ({ command: { packName: 'Bench', name: 'Work', input: { id } } });
const FLOWS = [
  { name: 'one', trigger: { packName: 'Bench', name: 'One' }, do: [work('{{ Event.Payload }}')] },
  {
    name: 'many',
    edition: 2,
    do: [
      {
        for: 'id',
        in: '{{ Input }}',
        atOnce: AT_ONCE,
        do: [work('{{ id }}')],
        collect: '{{ id }}',
        as: 'all',
      },
    ],
  },
];

function allEnded({ api }: TestServer, flow: string) {
  const hasEnded = async () => (await api.listRuns({ flow, status: 'running', limit: '1' })).length === 0;
  return eventually(hasEnded, { timeoutMs: 600_000 });
}

/** One run that sends a command for each item of a list, against a run for each. */
export async function measureFanOut() {
  const server = await startServer();
  const pack = await BenchPack.register(server, 'Bench', 4);
  for (const flow of FLOWS) await server.api.uploadFlow(flow);
  let rounds = 0;
  const newIds = (count: number) => Array.from({ length: count }, (_, index) => `${rounds++}-${index}`);
  async function serve(id: string, cause: () => Promise<unknown> = () => Promise.resolve()) {
    await pack.answer((await pack.commandAfter(id, cause)).action, 'Done');
  }

  const separately = () =>
    perSecond(ITEMS, async () => {
      const ids = newIds(ITEMS);
      await inParallel(ITEMS, AT_ONCE, (index) => serve(ids[index]!, () => pack.send('One', ids[index])));
      await allEnded(server, 'one');
    });
  const together = (count: number) =>
    perSecond(count, async () => {
      const input = newIds(count);
      const served = Promise.all(input.map((id) => serve(id)));
      await server.api.expectStatus([201], 'POST', '/v1/flows/many/runs', { input });
      await served;
      await allEnded(server, 'many');
    });

  const rates = await inTurns({ separately, together: () => together(ITEMS) });
  compare(`items a second at atOnce: ${AT_ONCE}, over separate runs`, rates.together, rates.separately);
  const before = residentMegabytes(server);
  const long = await together(10 * ITEMS);
  compare(`items a second among ${10 * ITEMS}, over ${ITEMS}`, [long], [await together(ITEMS)]);
  report("the server's memory before and after those, MB", [before, residentMegabytes(server)]);
}
