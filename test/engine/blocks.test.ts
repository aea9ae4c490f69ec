import { caught, command, playCases, says, trace } from './stage';

describe('or', () => {
  playCases([
    {
      name: 'ends with its first member, and cancels the others at once',
      do: [
        {
          or: [
            caught('A', says('A')),
            caught('B', says('B')),
            { timeout: '1m', ...says('timer') },
            command('C'),
            { chain: { flow: 'child' } },
          ],
        },
        caught('End'),
      ],
      others: [{ name: 'child', do: [command('D')] }],
      cues: 'B; A; +5m; End',
      traces: ['B'],
      statuses: ['completed', 'cancelled'],
      commands: ['C:WITHDRAWN', 'D:WITHDRAWN'],
    },
    {
      name: 'goes by the log, not by the order written',
      do: [command('C'), { or: [caught('A', says('A')), caught('B', says('B'))] }],
      cues: 'B; A; C=Done',
      traces: ['B'],
    },
    {
      name: "entering a block empties its members' names",
      do: [
        {
          for: 'x',
          in: '{{ [1, 2] }}',
          do: [
            { or: [caught('A', { as: 'a' }), caught('B', { as: 'b' })] },
            trace('{{ a.Name }}|{{ b.Name }}'),
          ],
        },
      ],
      cues: 'A; B',
      traces: ['A|', '|B'],
    },
    {
      name: 'a late result of a loser is kept, and changes nothing',
      do: [{ or: [command('C', says('C')), caught('A')] }, caught('End')],
      cues: 'take C; A; C=Done; End',
      traces: [],
      commands: ['C:SUCCESS'],
    },
  ]);
});

describe('and', () => {
  playCases([
    {
      name: 'ends when every member has, in any order',
      do: [
        {
          and: [
            caught('A', says('A')),
            { or: [caught('B'), caught('C', says('C'))] },
            { timeout: '1m', ...says('timer') },
          ],
        },
        trace('all'),
      ],
      cues: 'C; +1m; A',
      traces: ['C', 'timer', 'A', 'all'],
    },
    {
      name: 'one event satisfies one catch',
      do: [{ and: [caught('A'), caught('A')] }],
      cues: 'A',
      status: 'running',
    },
    {
      name: 'an event goes to the first member written that it fits',
      do: [
        {
          and: [
            caught('A', says('first {{ Event.Payload }}')),
            caught('A', says('second {{ Event.Payload }}')),
          ],
        },
      ],
      cues: 'A 1; A 2',
      traces: ['first 1', 'second 2'],
    },
    {
      name: 'members begin together',
      do: [{ and: [command('C'), command('D')] }],
      status: 'running',
      commands: ['C:NEW', 'D:NEW'],
    },
    {
      name: 'one then runs at a time, and events are kept for the others meanwhile',
      do: [{ and: [caught('A', { then: [command('C'), trace('A')] }), caught('B', says('B'))] }],
      cues: 'A; B; C=Done',
      traces: ['A', 'B'],
    },
    {
      name: 'a running then has first claim on an event',
      do: [
        {
          and: [
            caught('A', { then: [caught('B', says('then {{ Event.Payload }}'))] }),
            caught('B', says('member {{ Event.Payload }}')),
          ],
        },
      ],
      cues: 'A; B 1; B 2',
      traces: ['then 1', 'member 2'],
    },
    {
      name: 'the cursor ends past the latest event of the block',
      do: [{ and: [caught('A'), caught('B')] }, caught('C', says('{{ Event.Payload }}'))],
      cues: 'B; C 1; A; C 2',
      traces: ['2'],
    },
  ]);
});

describe('not with for', () => {
  const quiet = (siblings = {}) => ({ not: [caught('A', siblings)], for: '5m' });
  playCases([
    { name: 'ends after a quiet period', do: [quiet()], cues: '+5m' },
    {
      name: 'starts again with each event',
      do: [quiet(says('A'))],
      cues: '+4m; A; +4m; A; +4m59s',
      traces: ['A', 'A'],
      status: 'running',
    },
    { name: 'ends that long after the last event', do: [quiet()], cues: '+4m; A; +5m' },
    {
      name: "is left by its catch's then",
      do: [quiet({ then: ['exit'] }), trace('quiet')],
      cues: '+4m; A',
      traces: [],
    },
    {
      name: 'may race in an or',
      do: [{ or: [quiet(), caught('B', says('B'))] }],
      cues: '+4m; A; +4m; B',
      traces: ['B'],
    },
    {
      name: 'is judged by accept times after an outage',
      do: [quiet(says('A')), trace('quiet')],
      cues: 'down; +4m; A; +6m; A; up',
      traces: ['A', 'quiet'],
    },
  ]);
});

describe('a lone not', () => {
  const window = (siblings = {}) => [{ timeout: '5m' }, { not: [caught('A', siblings)] }, trace('went on')];
  playCases([
    { name: 'holds, without waiting, if nothing occurred', do: window(), cues: '+5m', traces: ['went on'] },
    {
      name: 'cancels the run if its event occurred during the previous statement',
      do: window(says('veto')),
      cues: '+1m; A; +4m',
      traces: ['veto'],
      status: 'cancelled',
      error: /Vetoed by P\.A/,
    },
    { name: 'lets its then leave', do: window({ then: ['exit'] }), cues: 'A; +5m', traces: [] },
    {
      name: 'ignores what came before the previous statement',
      do: [caught('B'), ...window()],
      cues: 'A; B; +5m',
      traces: ['went on'],
    },
    {
      name: "ignores what came after the run's clock",
      do: window(),
      cues: 'down; +5m; A; up',
      traces: ['went on'],
    },
    {
      name: 'catches each event once when its then jumps back to it',
      do: [command('C'), { state: 'check' }, { not: [caught('A', { then: [{ jump: 'check' }] })] }],
      cues: 'A; A; C=Done',
      check: (stage) => expect(stage.history('caught')).toHaveLength(2),
    },
    {
      name: 'sees what came while a command was out',
      do: [command('C'), { not: [caught('A')] }],
      cues: 'A; C=Done',
      status: 'cancelled',
    },
  ]);
});

describe('a guard', () => {
  const both = {
    composite: [
      { and: [caught('MouseDown', { as: 'mouse' }), caught('KeyDown')] },
      { not: [caught('MouseUp', says('up')), caught('KeyUp')] },
    ],
  };
  playCases([
    { name: 'lets its siblings end', do: [both], cues: 'KeyDown; MouseDown; MouseUp', traces: [] },
    {
      name: 'starts its siblings over',
      do: [both],
      cues: 'MouseDown; MouseUp; KeyDown',
      traces: ['up'],
      status: 'running',
    },
    {
      name: 'keeps guarding afterwards',
      do: [both, trace('{{ mouse.Payload }}')],
      cues: 'MouseDown 1; MouseUp; KeyDown; KeyUp; MouseDown 2; KeyDown',
      traces: ['up', '2'],
    },
    {
      name: 'wins a tie',
      do: [
        {
          and: [
            caught('A', says('caught')),
            { not: [caught('A', says('guard'), { where: '{{ Event.Payload }}' })] },
          ],
        },
      ],
      cues: 'A true; A false',
      traces: ['guard', 'caught'],
    },
    {
      name: 'starts timeouts over',
      do: [{ and: [{ timeout: '5m' }, { not: [caught('A')] }] }],
      cues: '+4m; A; +4m',
      status: 'running',
    },
    {
      name: 'empties the names that it sets back',
      do: [
        {
          composite: [
            { or: [caught('A', { as: 'a' }), caught('B')] },
            { and: [caught('C')] },
            { not: [caught('X')] },
          ],
        },
        trace('[{{ a.Name }}]'),
      ],
      cues: 'A; X; B; C',
      traces: ['[]'],
    },
  ]);
});
