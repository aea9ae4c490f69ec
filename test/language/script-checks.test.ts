import { readFlow } from '../../src/language';
import { CATCH, COMMAND, script, testRules } from './reading';

const catching = (keys: string) => `catch: { packName: Chat, name: Message, ${keys} }`;

describe('a script flow is refused for', () => {
  describe('its shape:', () => {
    testRules('error', [
      [
        'an unknown key',
        'name: f\n§triger: {}\ndo: []',
        /^triger: "triger" is not a key .* Did you mean "trigger"/,
      ],
      ['a key in another case', script('catch: { §packname: a, name: b }'), /Did you mean "packName"/],
      ['a repeated key', 'name: f\ndo: []\n§do: []', /The key "do" is repeated\./],
      ['a trigger without "do"', '§name: f\ntrigger: { packName: a, name: b }', /"do" is missing/],
      ['results without "do"', '§name: f\nresults: [a]', /"do" is missing/],
      ['an unknown statement', script('§cach: {}'), /^do\[0\]\.cach: .* Did you mean "catch"/],
      ['an unknown key of a statement', script(`${COMMAND}\n§onfatal: []`), /Did you mean "onFatal"/],
      ['a statement without its colon', script('§jump start'), /as in "jump: …"/],
      ["another language's statement", script('§wait: 5m'), /Did you mean "timeout"/],
      ['"do" beside "if"', script('if: true\n§do: []'), /Rename "do" to "then"/],
      ['"as" inside the pattern', script(catching('§as: a')), /line it up with "catch"/],
      ['"where" beside the pattern', script(`${CATCH}\n§where: true`), /Indent it under "catch"/],
      ['"expire" on a catch', script(`${CATCH}\n§expire: 1h`), /put it in a "do"/],
      ['an empty item', script('§{}'), /holds no statement/],
      ['two statements in one item', script('trace: a\n§exit: b'), /write "- exit:"/],
      ["a command's timeout beside it", script(`${COMMAND}\n§timeout: 1s`), /Indent it under "command"/],
      ['a timeout beside a catch', script(`${CATCH}\n§timeout: 1s`), /"do" with "expire"/],
      ['an "else" as an item', script('§else: []'), /remove its "- "/],
      ['a bare pattern', script('§{ packName: a, name: b }'), /under "catch:" or "command:"/],
      ['a body that is a map', 'name: f\ndo: §{ trace: a }', /must be a list/],
      ['"then" on a group', script(`or: [${CATCH}]\n§then: []`), /"then" is not a key of an "or"/],
      ['an "if" with no branch', script('§if: true'), /neither "then" nor "else"/],
      ['an empty condition', script('if: §""\nthen: []'), /has no condition/],
      ['a condition without braces', script('while: §Input.more\ndo: []'), /inside "\{\{ \}\}"/],
      ['a switch without braces', script('switch: §Input.a\ncases: {}'), /nothing to choose by/],
      ['a loop without a body', script('§while: true'), /"do" is missing from a "while"/],
      ['"in" with more than an expression', script('for: x\nin: §"a {{ Input }}"\ndo: []'), /one \{\{ \}\}/],
      ['"in" with a YAML list', script('for: x\nin: §[a, b]\ndo: []'), /but it is a list/],
      ['"wait: no"', script(`${COMMAND}\nwait: §no`), /must be true or false/],
    ]);
  });

  describe('a pattern with', () => {
    testRules('error', [
      ['no name', script('§catch: { packName: a }'), /"name" is missing from an event pattern/],
      ['a template as its name', script('catch: { packName: a, name: §"{{ Input }}" }'), /never templates/],
      ['both where and criteria', script(catching('where: true, §criteria: true')), /Keep one/],
      ['a broken path', script(catching('match: { §a..b: 1 }')), /not a payload path/],
      ['a nested match', script(catching('match: { user: §{ id: 1 } }')), /"user\.id"/],
      ['a null match', script(catching('match: { a: §null }')), /matches nothing/],
      ['an unknown modifier', script(catching('keystroke: §ctlr+a')), /Did you mean "ctrl"/],
      ['a keystroke with dashes', script(catching('keystroke: §ctrl-a')), /must be a keystroke/],
      ['a keystroke without a key', script(catching('keystroke: §ctrl+')), /must be a keystroke/],
      [
        '"since" in a trigger',
        'name: f\ntrigger: { packName: a, name: b, §since: now }\ndo: []',
        /no "since"/,
      ],
      [
        'a "since" that names nothing',
        script(`${COMMAND}\nid: ask`, catching('since: §aks')),
        /Did you mean "ask"/,
      ],
      [
        'a "since" that names no command',
        script('trace: a\nid: t', catching('since: §t')),
        /is the "trace" on line 3/,
      ],
    ]);
  });

  describe('the duration', () => {
    testRules('error', [
      ['of a timeout', script('timeout: §soon'), /"soon" is not a duration/],
      ['that is missing', script('§timeout:'), /must be a duration, but it is empty/],
      ['of over 100 years', script('timeout: §40000d'), /up to 100 years/],
      ['of a block', script('do: []\nexpire: §1 hour'), /^do\[0\]\.expire: /],
      ['in "after"', script('do: []\nexpire: { after: §1w }'), /^do\[0\]\.expire\.after: /],
      ['of a quiet period, and only once', script(`or: [{ not: [${CATCH}], for: §long }]`), /not a duration/],
    ]);
  });

  describe('the name', () => {
    testRules('error', [
      [
        'of no state',
        script('state: start', 'jump: §strat', 'exit'),
        /no state "strat"\. Did you mean "start"/,
      ],
      ['of a state in a block', script('jump: §in', 'do: [state: in]'), /cannot go into a block.* line 4/],
      [
        'of a state in the other branch',
        script('if: true\nthen: [state: a]\nelse: [jump: §a]'),
        /into a block/,
      ],
      ['of a state twice', script('state: a', 'do: [state: §a]'), /state "a" is already used on line 3/],
      [
        'of an id twice',
        script('trace: x\nid: a', `or: [{ ${CATCH}, id: §a }]`),
        /id "a" is already used on line 3/,
      ],
      ['"now" as an id', script(`${COMMAND}\nid: §now`), /cannot be an id/],
      ['"last" as an id', script(`${COMMAND}\nid: §last`), /cannot be an id/],
      ['of an undeclared result', `results: [done]\n${script('exit: §dnoe')}`, /Did you mean "done"/],
      ['of a result when none is allowed', `results: []\n${script('exit: §done')}`, /add it to "results"/],
      ['FATAL in "exit"', script('exit: §FATAL'), /when its child fails/],
      ['FATAL in "results"', 'name: f\nresults: [§FATAL]\ndo: []', /when its child fails/],
      ['Event in "as"', script(`${CATCH}\nas: §Event`), /variable of every run/],
      ['Input in "for"', script('for: §Input\nin: "{{ Event }}"\ndo: []'), /variable of every run/],
      ['with a dash in "as"', script(`${CATCH}\nas: §first-reply`), /Use letters, digits/],
      ['of a keyword in "as"', script(`${CATCH}\nas: §true`), /reserve that word/],
    ]);
  });

  describe('waits that cannot work:', () => {
    const guard = `not: [${CATCH}]`;
    testRules('error', [
      ['an empty group', script('or: §[]'), /has no members/],
      [
        'a member that does not wait',
        script(`and: [${CATCH}, §trace: a]`),
        /"trace" cannot be a member of "and"/,
      ],
      ['a timeout in "not"', script('not: [§timeout: 1s]'), /Its members are "catch"\./],
      ['a guard in "or"', script(`or: [${CATCH}, §${guard}]`), /needs "for"/],
      ['only guards in "and"', script(`§and: [${guard}]`), /only guards/],
      ['only guards in "composite"', script(`§composite: [${guard}]`), /only guards/],
      ['a command beside a guard', script(`and: [§${COMMAND}, ${guard}]`), /beside the guard on line 3/],
      [
        'a chain deep beside a guard',
        script(`composite: [or: [and: [§chain: { flow: g }]], ${guard}]`),
        /beside the guard/,
      ],
      [
        '"as" with "wait: false"',
        script(`${COMMAND}\nwait: false\n§as: a`),
        /"as" needs the command's result/,
      ],
      ['"then" with it', script(`${COMMAND}\nwait: false\n§then: []`), /"then" needs/],
      ['"onFatal" with it', script(`${COMMAND}\nwait: false\n§onFatal: []`), /"onFatal" needs/],
      [
        '"retry" with it',
        script('command: { packName: a, name: b, §retry: { attempts: 2 } }\nwait: false'),
        /"retry" needs/,
      ],
    ]);
  });
});

describe('a script flow gets a warning for', () => {
  const never = /can never be reached/;
  testRules('warning', [
    ['what follows an exit, once', script('exit', '§trace: a', 'trace: b'), /the "exit" on line 3/],
    ['what a jump skips', script('jump: end', '§trace: a', 'state: end'), never],
    ['a state that only its own loop leads to', script('exit', '§state: a', 'jump: a'), never],
    [
      'what follows an "if" whose branches both leave',
      script('if: true\nthen: [exit]\nelse: [exit]', '§trace: a'),
      never,
    ],
    [
      'what follows such a "switch"',
      script('switch: "{{ Input }}"\ncases: { a: [exit] }\ndefault: [exit]', '§exit'),
      never,
    ],
    [
      'what follows such an "or"',
      script(`or: [{ ${CATCH}, then: [exit] }, { timeout: 1, then: [exit] }]`, '§exit'),
      never,
    ],
    [
      'what follows an endless loop',
      script(`while: true\ndo: [${CATCH}]`, '§trace: a'),
      /the "while" on line 3/,
    ],
    ['a dead statement in a branch', script('if: true\nthen: [exit, §trace: a]'), /^do\[0\]\.then\[1\]: /],
    ['a misspelt key', script(catching('keystroke: §ctrl+entr')), /Did you mean "Enter"/],
    ['an arrow key by its short name', script(catching('keystroke: §up')), /Did you mean "ArrowUp"/],
    ['a result listed twice', 'name: f\nresults: [a, §a]\ndo: []', /listed twice/],
    [
      'a path that begins outside the payload',
      script(catching('match: { §Event.Payload.a: 1 }')),
      /Did you mean "a"/,
    ],
    ['a number with a leading zero', script('exit:\noutput: §010'), /read as the number 10/],
  ]);
});

test.each([
  ['a jump out of a loop', script(`while: true\ndo: [${CATCH}, jump: out]`, 'state: out')],
  [
    'a jump out of a member',
    script('state: top', `or: [{ ${CATCH}, then: [jump: top] }, timeout: 1s]`, 'exit'),
  ],
  ['an endless loop that expires', script(`do: [{ while: true, do: [${CATCH}] }]\nexpire: 1h`, 'exit')],
  ['an "if" with one way on', script('if: "{{ Input }}"\nthen: [exit]', 'trace: a')],
  ['a "switch" without a default', script('switch: "{{ Input }}"\ncases: { a: [exit] }', 'trace: a')],
  ['a "for" over what may be empty', script('for: x\nin: "{{ Input }}"\ndo: [exit]', 'trace: a')],
  ['a veto', script(`not: [{ ${CATCH}, then: [exit] }]\nfor: 5m`, 'trace: a')],
  ['a command that goes on after a failure', script(`${COMMAND}\nthen: [exit]\nonFatal: []`, 'trace: a')],
  ['a command beside a quiet period', script(`and: [${COMMAND}, { not: [${CATCH}], for: 1s }]`)],
  [
    'a command in the "then" of a guarded member',
    script(`and: [{ ${CATCH}, then: [${COMMAND}] }, not: [${CATCH}]]`),
  ],
  ['a variable that is set further down', script('trace: "{{ reply }}"', `${CATCH}\nas: reply`)],
])('nothing is said of %s', (_name, source) => {
  expect(readFlow(source).diagnostics).toEqual([]);
});

test('all problems of a script are reported at once', () => {
  const source = script('timeout: soon', 'cach: {}', 'jump: nowhere', catching('since: ask'), 'exit: FATAL');
  expect(readFlow(source).diagnostics.map(({ line }) => line)).toEqual([3, 4, 5, 6, 7]);
});
