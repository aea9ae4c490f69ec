import { readFlow } from '../../src/language';
import { flowGraph } from '../../src/language/diagram/graph';

/** Each edge as "from -label-> to", with tildes where it is exceptional. */
function edgesOf(source: string) {
  const { flow, diagnostics } = readFlow(`name: drawn\n${source}`);
  if (!flow) throw new Error(JSON.stringify(diagnostics));
  const { nodes, edges } = flowGraph(flow);
  const labels = new Map(nodes.map(({ id, label }) => [id, label]));
  expect(labels.size).toBe(nodes.length);
  return edges.map(({ from, to, label = '', exceptional }) => {
    const line = exceptional ? '~' : '-';
    return `${labels.get(from)} ${line}${label}${line}> ${labels.get(to)}`;
  });
}

const on = (name: string) => `{ packName: P, name: ${name} }`;

test('a step follows the results of those that it depends on', () => {
  expect(
    edgesOf(`steps:
      - { id: a, event: ${on('Go')}, command: ${on('A')} }
      - { dependsOn: [a], event: ${on('Done')}, command: ${on('B')} }
      - { dependsOn: [a], event: ${on('FATAL')}, chain: { flow: mend } }`),
  ).toEqual(['on P.Go --> P.A', 'P.A -Done-> P.B', 'P.A ~FATAL~> chain mend']);
});

test('branches meet again, loops and jumps lead back, and nothing follows an exit', () => {
  expect(
    edgesOf(`do:
      - state: top
      - do: [{ while: "{{ Input }}", do: [{ timeout: 1s }] }]
        expire: { after: 1h, then: [exit] }
      - if: "{{ Input }}"
        then: [{ jump: top }]`),
  ).toEqual([
    'start --> state top',
    'state top --> do within 1h',
    'do within 1h --> while',
    'while -yes-> timeout 1s',
    'timeout 1s --> while',
    'do within 1h ~expired~> exit',
    'while -no-> if',
    'if -yes-> jump top',
    'jump top --> state top',
    'if -no-> end',
  ]);
});

test.each([
  [
    `{ not: [{ catch: ${on('X')} }], for: 5m }`,
    ['catch P.X ~start again~> not for 5m', 'not for 5m -quiet-> end'],
  ],
  [`{ timeout: 1s }, { not: [{ catch: ${on('X')} }] }`, ['catch P.X ~~> cancelled', 'not -none-> end']],
  [
    `{ and: [{ timeout: 1s }, { timeout: 2s }, { not: [{ catch: ${on('X')} }] }] }`,
    ['catch P.X ~start over~> and', 'timeout 2s --> all have ended', 'all have ended --> end'],
  ],
])('an event of a not leads where the run would go: %s', (statements, edges) => {
  expect(edgesOf(`do: [${statements}]`)).toEqual(expect.arrayContaining(edges));
});

test('break leads out of its loop, continue back to it, and a failure through onFatal to finally', () => {
  expect(
    edgesOf(`do:
      - do:
          - while: true
            do: [{ command: ${on('A')}, undo: [{ trace: a }], then: [break], onFatal: [continue] }]
        onFatal: [{ fail: again }]
        finally: [{ emit: { name: Done } }]`),
  ).toEqual([
    'start --> do',
    'do --> while',
    'while -yes-> P.A',
    'P.A --> break',
    'P.A ~FATAL~> continue',
    'continue --> while',
    'P.A ~undo~> trace',
    'do ~failure~> fail',
    'break --> finally',
    'while -no-> finally',
    'do ~left early~> finally',
    'finally --> emit Done',
    'emit Done --> end',
  ]);
});

test("branches join, and the flow's own onFatal ends in failure", () => {
  expect(
    edgesOf(`trigger: { schedule: '@daily' }
do: [{ parallel: { a: [{ ask: { title: Go?, notify: [{ trace: a }] } }], b: [] } }]
onFatal: [{ store: { key: k, add: 1 } }]`),
  ).toEqual([
    'on schedule @daily --> parallel',
    'parallel -a-> ask',
    'ask -notify-> trace',
    'ask -answered-> all have ended',
    'parallel -b-> all have ended',
    'on schedule @daily ~failure~> store: add',
    'store: add --> failed',
    'all have ended --> end',
  ]);
});
