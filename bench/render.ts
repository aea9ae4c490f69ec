import {
  compileTemplate,
  decodeValue,
  encodeValue,
  parseJson,
  type Edition,
  type Value,
} from '../src/template';
import { compare, format, inTurns, median } from './support/figures';

const ROUND_MS = Number(process.env.BENCH_RENDER_MS ?? 300);
const hosts = Array.from({ length: 20 }, (_, index) => ({ name: `web-${index}`, load: index / 20 }));
const Event = { Payload: { user: { name: 'kim' }, message: 'Deploy web to qa', build: 318, hosts } };

/** The same work in edition 1 and in edition 2. */
const TEMPLATES: Record<string, [string, string?]> = {
  fields: ['{{ Event.Payload.user.name }} asks for build {{ Event.Payload.build }}'],
  condition: [
    "{{ Event.Payload.build + 1 > 300 and Event.Payload.user.name == 'kim' and not Event.Payload.dry }}",
  ],
  filters: [
    "{{ Event.Payload.message|lower|split:' '|last|default:'prod' }}",
    "{{ Event.Payload.message|lower|split(' ')|last|default('prod') }}",
  ],
  loop: [
    '{% for h in Event.Payload.hosts %}{% if h.load > 0.5 %}{{ forloop.Counter }}:{{ h.name }} {% endif %}{% endfor %}',
    '{% for h in Event.Payload.hosts %}{% if h.load > 0.5 %}{{ loop.index }}:{{ h.name }} {% endif %}{% endfor %}',
  ],
};

function environmentOf(variables: Map<string, Value>) {
  return { variables, datastore: () => undefined, now: Date.now, random: Math.random };
}

/** Of the processor's time, so that other processes disturb it less. */
async function microsecondsEach(work: () => unknown) {
  const [until, began] = [performance.now() + ROUND_MS, process.cpuUsage()];
  let count = 0;
  for (; performance.now() < until; count += 10) for (let turn = 0; turn < 10; turn++) work();
  const { user, system } = process.cpuUsage(began);
  return (user + system) / count;
}

function renders(source: string, edition: Edition) {
  const template = compileTemplate(source, edition);
  const environment = environmentOf(parseJson(JSON.stringify({ Event })) as Map<string, Value>);
  return () => microsecondsEach(() => template.render(environment));
}

/** What a `context` statement does to add an item to a list of this length: decode, evaluate and encode. */
function appends(length: number) {
  const template = compileTemplate("{{ list + ['web-new'] }}", 2);
  const stored = encodeValue(Array.from({ length }, (_, index) => `web-${index}`));
  return () =>
    microsecondsEach(() =>
      encodeValue(template.evaluate(environmentOf(new Map([['list', decodeValue(stored)]])))),
    );
}

export async function measureRender() {
  for (const [name, [first, second = first]] of Object.entries(TEMPLATES)) {
    const times = await inTurns({ first: renders(first, 1), second: renders(second, 2) });
    compare(`µs a render, edition 2 over 1: ${name}`, times.second, times.first);
  }
  for (const length of [100, 1000, 10_000]) {
    const { times } = await inTurns({ times: appends(length) });
    console.log(`${`µs to append to a kept list of ${length}`.padEnd(52)} ${format(median(times))}`);
  }
}
