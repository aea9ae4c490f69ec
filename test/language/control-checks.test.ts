import { CATCH, COMMAND, script, scriptOf, stepsOf, testRules, withCommand } from './reading';
import { readFlow } from '../../src/language';

const EACH = "for: x\nin: '{{ Input }}'";
const commanding = (keys: string) => `command: { packName: Chat, name: Say, ${keys} }`;

describe('a script flow is refused for leaving', () => {
  testRules('error', [
    ['no loop by break', script('§break'), /"break" is not inside a "for" or a "while"/],
    ['no loop by continue', script('do: [§continue]'), /"continue" is not inside/],
    ['a finally by exit', script('do: []\nfinally: [§exit]'), /"exit" cannot leave a "finally"/],
    ["the flow's finally by exit", 'name: f\ndo: []\nfinally: [§exit]', /cannot leave a "finally"/],
    [
      'a finally by jump',
      script('state: a', 'do: []\nfinally: [§{ jump: a }]'),
      /"jump" cannot leave a "finally"/,
    ],
    [
      'a finally by break',
      script(`${EACH}\ndo: [{ do: [], finally: [§break] }]`),
      /cannot leave a "finally"/,
    ],
    [
      'a finally by continue',
      script(`${EACH}\natOnce: 2\ndo: [{ do: [], finally: [§continue] }]`),
      /cannot leave a "finally"/,
    ],
    ['an undo by exit', script(`${COMMAND}\nundo: [§exit]`), /cannot leave an "undo"/],
    [
      'a pass by break',
      script(`${EACH}\natOnce: 2\ndo: [§break]`),
      /side by side.*"continue" ends this pass/,
    ],
    ['a pass by exit', script(`${EACH}\natOnce: 1\ndo: [{ do: [§exit] }]`), /"exit" cannot leave a pass/],
    [
      'a pass by jump',
      script(`${EACH}\natOnce: 2\ndo: [§{ jump: a }]`, 'state: a'),
      /"jump" cannot leave a pass/,
    ],
    [
      'a branch by continue',
      script(`${EACH}\ndo: [{ parallel: { a: [§continue] } }]`),
      /a branch of "parallel"/,
    ],
    [
      "the flow's onFatal for its body",
      'name: f\ndo: [{ state: a }]\nonFatal: [{ jump: §a }]',
      /cannot go into a block/,
    ],
  ]);
});

describe('a script flow is refused for', () => {
  testRules('error', [
    [
      'a value beside break',
      script(`${EACH}\ndo: [{ break: §'{{ x }}' }]`),
      /takes no value.*"then" of an "if"/,
    ],
    ['a fail without a message', script('fail: §""'), /has no message/],
    [
      'an undo in an undo',
      script(`${COMMAND}\nundo: [{ ${COMMAND}, §undo: [{ trace: a }] }]`),
      /cannot be undone/,
    ],
    ['an undo with no result', script(`${COMMAND}\nwait: false\n§undo: []`), /needs the command's result/],
    [
      'a failIf with no result',
      script(`${commanding('§failIf: true')}\nwait: false`),
      /needs the command's result/,
    ],
    ['a failIf beside its command', script(`${COMMAND}\n§failIf: true`), /Indent it under "command"/],
    ['a backoff below 1', script(commanding('retry: { attempts: 2, delay: 1s, backoff: §0.5 }')), /from 1/],
    ['a backoff with no delay', script(commanding('retry: { attempts: 2, §backoff: 2 }')), /Add "delay"/],
    ['a bad maxDelay', script(commanding('retry: { attempts: 2, maxDelay: §soon }')), /not a duration/],
    [
      'a maxDelay below the delay',
      script(commanding('retry: { attempts: 2, delay: 1m, maxDelay: §1s }')),
      /shorter/,
    ],
    ['no passes at once', script(`${EACH}\natOnce: §0\ndo: []`), /whole number from 1 to 1000/],
    ['too many at once', script(`${EACH}\natOnce: §1001\ndo: []`), /whole number from 1 to 1000/],
    ['a collect with no name', script(`${EACH}\n§collect: 1\ndo: []`), /Add "as"/],
    ['a name with no collect', script(`${EACH}\n§as: all\ndo: []`), /Add "collect"/],
    ['onFatal beside a loop', script(`${EACH}\ndo: []\n§onFatal: []`), /beside a "do" statement/],
    ['no branches', script('parallel: §{}'), /has no branches/],
    ['a list of branches', script('parallel: §[{ trace: a }]'), /NAME: \[statements\]/],
    ['an emit from another pack', script('emit: { name: A, §packName: B }'), /pack Flows/],
    ['a store of nothing', script('§store: { key: a }'), /changes nothing/],
    ['a store of two things', script('store: { key: a, value: 1, §add: 1 }'), /cannot stand beside "value"/],
    ['adding text', script('store: { key: a, add: §one }'), /must be a number/],
    ['a bad ttl', script('store: { key: a, add: 1, ttl: §long }'), /not a duration/],
    ['a ttl of what is deleted', script('store: { key: a, delete: true, §ttl: 1h }'), /has no "ttl"/],
    [
      'a secret in an item',
      script('store: { key: a, value: "{{ §secret(\'A\') }}" }'),
      /only in a command's input/,
    ],
    ['a choice listed twice', script('ask: { title: a, choices: [b, §b] }'), /listed twice/],
    ['a timeout in a question', script('ask: { title: a, §timeout: 1h }'), /"do" with "expire"/],
    [
      'a question beside a guard',
      script(`and: [{ §ask: { title: a } }, { not: [${CATCH}] }]`),
      /An "ask" cannot stand beside/,
    ],
    [
      'two deadlines',
      script("do: []\nexpire: { after: 1h, §until: '{{ Input }}' }"),
      /both "after" and "until"/,
    ],
    ['no deadline', script('do: []\n§expire: { then: [] }'), /"after" is missing/],
    ['a fixed time that is none', script('timeout: { until: §tomorrow }'), /time/],
  ]);
});

describe('a script flow is warned of', () => {
  testRules('warning', [
    ['what follows fail', script('fail: a', '§trace: b'), /can never be reached/],
    ['what follows break', script(`${EACH}\ndo: [break, §{ trace: b }]`), /can never be reached/],
    [
      'what follows exit in onFatal',
      'name: f\ndo: []\nonFatal: [exit, §{ trace: b }]',
      /can never be reached/,
    ],
  ]);
});

test.each([
  ['after an endless loop with a break', script('while: true\ndo: [break]', 'trace: a')],
  [
    'after a block that fails and handles it',
    script('do: [{ fail: a }]\nonFatal: [{ trace: "{{ Error.message }}" }]', 'trace: a'),
  ],
  [
    'in a loop of its own in a pass',
    script(`${EACH}\natOnce: 2\ndo: [{ while: true, do: [break] }, continue]`),
  ],
  ['that calls a variable Error', script(`${CATCH}\nas: Error`)],
])('nothing is said of a statement %s', (_name, source) => {
  expect(readFlow(source).diagnostics).toEqual([]);
});

test('statements are numbered as written, whatever the order of the keys', () => {
  const [block] = scriptOf(
    script('finally: [{ trace: a }]\nexpire: { after: 1s, then: [{ trace: b }] }\ndo: [{ trace: c }]'),
  ).body;
  expect(block).toMatchObject({
    finally: [{ node: 1 }],
    expire: { then: [{ node: 2 }] },
    body: [{ node: 3 }],
  });
});

test('a step still ignores the keys that only scripts have', () => {
  const [{ command }] = stepsOf(withCommand('failIf: true', 'retry: { attempts: 2, backoff: 2 }'));
  expect(command).toEqual({ packName: 'Chat', name: 'Say', retry: { attempts: 2 } });
});
