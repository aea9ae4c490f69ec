import { setTimeout as sleep } from 'node:timers/promises';
import { startServer } from '../test/support/server';
import { compare, median, millisecondsOf, report, samples } from './support/figures';
import { BenchPack } from './support/pack';

const ROWS = 30_000;
const RENDERING_MS = 6000;
const TEMPLATE =
  "{% for row in Event.Payload.rows %}{% if row|upper|split:'-'|first == 'X' %}!{% endif %}{% endfor %}";

/** Another pack's events, while one statement's templates take about six seconds together. */
export async function measureNeighbour() {
  const server = await startServer();
  const heavy = await BenchPack.register(server, 'Heavy', 1);
  const other = await BenchPack.register(server, 'Other', 0);
  const rows = Array.from({ length: ROWS }, (_, index) => `row-${index}`);
  const upload = (templates: number) =>
    server.api.uploadFlow({
      name: 'heavy',
      trigger: { packName: 'Heavy', name: 'Go' },
      do: [
        {
          command: {
            packName: 'Heavy',
            name: 'Work',
            input: { id: 'heavy', texts: Array<string>(templates).fill(TEMPLATE) },
          },
        },
      ],
    });
  const render = async () =>
    (await heavy.commandAfter('heavy', () => heavy.send('Go', { rows }))).milliseconds;
  const event = async () => {
    await sleep(20);
    return millisecondsOf(() => other.send('Ping', {}));
  };

  const atRest = await samples(100, event);
  const withTemplates = async (templates: number) => {
    await upload(templates);
    return median(await samples(5, render));
  };
  const one = (await withTemplates(1)) - (await withTemplates(0));
  const templates = Math.ceil(RENDERING_MS / one);
  await upload(templates);
  const rendering = { isOver: false };
  const took = render().finally(() => (rendering.isOver = true));
  const during: number[] = [];
  while (!rendering.isOver) during.push(await event());

  report(`one statement of ${templates} templates, s`, [(await took) / 1000]);
  compare("another pack's median event, ms, over at rest", [median(during)], [median(atRest)]);
  compare('its slowest, ms, over at rest', [Math.max(...during)], [Math.max(...atRest)]);
}
