import { readFlow, type Catalog } from '../../src/language';
import { accepted, CATCH, COMMAND, EVENT, script, steps, testRules } from './reading';

const flows = new Map([
  ['rollout', 'name: rollout\nresults: [success, partial]\ndo: []'],
  ['informal', 'name: informal\ndo: [exit: fine]'],
  ['stepped', 'name: stepped'],
]);

const chat = [
  { commands: [{ name: 'Say', events: ['Said'] }], events: [{ name: 'Message' }] },
  { commands: [{ name: 'Pin', events: [] }], events: [] },
];

const catalog: Catalog = {
  flow: (name) => (flows.has(name) ? accepted(flows.get(name)!) : undefined),
  packs: (name) => ({ Chat: chat, Open: [{ commands: [], events: [{ name: '*' }] }] })[name] ?? [],
};

const switching = (child: string, cases: string) =>
  script(`chain: { flow: ${child} }\nas: child`, `switch: "{{ child.Result }}"\ncases: { ${cases} }`);

const afterRollout = (name: string) =>
  steps(
    ['id: a', EVENT, 'chain: { flow: rollout }'],
    ['dependsOn: [a]', `event: { packName: rollout, name: ${name} }`, COMMAND],
  );

describe('the catalog leads to a warning for', () => {
  testRules(
    'warning',
    [
      ['a chain to no flow', script('chain: { flow: §later }'), /There is no flow "later" yet/],
      [
        "a step's chain to no flow",
        steps([EVENT, 'chain: { flow: §later }']),
        /There is no flow "later" yet/,
      ],
      ['a chain to a step flow', script('chain: { flow: §stepped }'), /runs only script flows/],
      [
        'a case that the child does not declare',
        switching('rollout', '§sucess: []'),
        /Did you mean "success"/,
      ],
      [
        'a case that no exit of the child gives',
        switching('informal', 'fine: [], §broken: []'),
        /cannot return "broken"/,
      ],
      ["a step's event that the child cannot give", afterRollout('§done'), /cannot return "done"/],
      [
        'an undeclared command',
        script('command: { packName: Chat, name: §Sya }'),
        /command "Sya"\. Did you mean "Say"/,
      ],
      [
        "a step's undeclared command",
        steps([EVENT, 'command: { packName: Chat, name: §Jump }']),
        /declares "Say", "Pin"/,
      ],
      ['an undeclared event', script('catch: { packName: Chat, name: §message }'), /Did you mean "Message"/],
      [
        "a step's undeclared event",
        steps(['event: { packName: Chat, name: §Ping }', COMMAND]),
        /event "Ping"/,
      ],
      [
        'an undeclared trigger',
        'name: f\ntrigger: { packName: Chat, name: §Ping }\ndo: []',
        /^trigger\.name: /,
      ],
      [
        'a keystroke from a pack without keys',
        script('catch: { packName: Chat, keystroke: §a }'),
        /"KeyDown"/,
      ],
    ],
    { catalog },
  );
});

test.each([
  ['declared names', script(CATCH, COMMAND)],
  ['a command of one pack among those of its name', script('command: { packName: Chat, name: Pin }')],
  ["a command's result", script('catch: { packName: Chat, name: Said }')],
  ['any event of a pack that declares "*"', script('catch: { packName: Open, name: Hello }')],
  ['FATAL', steps(['event: { packName: Chat, name: FATAL }', COMMAND])],
  ['a pack that has not registered', script('command: { packName: Pager, name: Page }')],
  ['a flow that chains to itself', script('chain: { flow: f }')],
  ['cases that the child can return', switching('rollout', 'success: [], FATAL: [], "": []')],
  ['a variable that two statements set', `${switching('rollout', 'other: []')}  - { ${CATCH}, as: child }`],
  ["a step that follows a child's result", afterRollout('partial')],
])('the catalog says nothing of %s', (_name, source) => {
  expect(readFlow(source, { catalog }).diagnostics).toEqual([]);
});
