import { caught, command, EPOCH, on, playCases, says, trace } from './stage';

const count = { context: { n: '{{ Context.n|integer + 1 }}' } };

describe('patterns', () => {
  playCases([
    {
      name: 'a catch waits for one event, and keeps it as Event and under its name',
      do: [
        caught('A', { as: 'a' }),
        caught('B'),
        trace('{{ a.Payload.n }} {{ Event.Name }} {{ a.Pack.Labels.env }}'),
      ],
      cues: 'A {"n":1}; A {"n":2}; B',
      traces: ['1 B prod'],
    },
    {
      name: 'Event is at first the trigger, and Run.Id the run',
      do: [trace('{{ Event.Name }} {{ Run.Id }} {{ Context.who }}')],
      top: { trigger: on('Go', { context: { who: '{{ Event.Payload }}' } }) },
      cues: '!Go "ann"',
      traces: ['Go main-1 ann'],
    },
    {
      name: 'any of several triggers starts one run',
      do: [trace('{{ Event.Name }}')],
      top: { trigger: [on('Go'), on('Go'), on('Other', { match: { n: '1' } })] },
      cues: 'Other {"n":2}; Other {"n":1}',
      traces: ['Go', 'Other'],
    },
    {
      name: 'where sees the candidate, its context, and the variables of when the wait began',
      do: [
        { context: { want: '2' } },
        caught('A', {}, { context: { n: '{{ Event.Payload }}' }, where: '{{ Context.n == Context.want }}' }),
        trace('{{ Context.n }}'),
      ],
      cues: 'A 1; A 2; A 3',
      traces: ['2'],
    },
    {
      name: "a sibling's then does not change what a waiting member sees",
      do: [
        { context: { want: '1' } },
        {
          and: [
            caught('A', { then: [{ context: { want: '2' } }] }),
            caught('B', says('{{ Event.Payload }}'), { where: '{{ Event.Payload == Context.want }}' }),
          ],
        },
      ],
      cues: 'A; B "2"; B "1"',
      traces: ['1'],
    },
    {
      name: 'the context of an event that is not caught is dropped',
      do: [
        { or: [caught('A', {}, { context: { x: 'kept' }, where: 'false' }), caught('B')] },
        trace('[{{ Context.x }}]'),
      ],
      cues: 'A; B',
      traces: ['[]'],
    },
    {
      name: 'the pack must have the labels',
      do: [
        {
          or: [
            caught('A', says('test'), { packLabels: { env: 'test' } }),
            caught('A', says('prod'), { packLabels: { env: 'prod' } }),
          ],
        },
      ],
      cues: 'A',
      traces: ['prod'],
    },
    {
      name: 'match compares as text, along dotted paths',
      do: [caught('A', says('{{ Event.Payload.tag }}'), { match: { 'a.b': '123', 'list.0': 'True' } })],
      cues: 'A {"a":{"b":1234},"list":[true],"tag":1}; A {"a":{"b":123},"tag":2}; A {"a":{"b":123},"list":[true],"tag":3}',
      traces: ['3'],
    },
    {
      name: 'an absent or null value matches nothing, not even empty text',
      do: [caught('A', says('{{ Event.Payload.tag }}'), { match: { a: '{{ Context.none }}' } })],
      cues: 'A {"tag":1}; A {"a":null,"tag":2}; A 5; A {"a":"","tag":3}',
      traces: ['3'],
    },
    {
      name: 'a keystroke is the key in either case, with exactly those modifiers',
      do: [{ catch: { packName: 'P', keystroke: 'ctrl+shift+A' }, ...says('{{ Event.Payload.tag }}') }],
      cues: [
        'KeyDown {"key":"a","ctrlKey":true,"tag":1}',
        'KeyDown {"key":"a","ctrlKey":true,"shiftKey":true,"altKey":true,"tag":2}',
        'KeyUp {"key":"a","ctrlKey":true,"shiftKey":true,"tag":3}',
        'KeyDown {"key":"A","ctrlKey":true,"shiftKey":true,"tag":4}',
      ].join(';'),
      traces: ['4'],
    },
    {
      name: 'an error in where is recorded, and the wait goes on',
      do: [caught('A', says('{{ Event.Payload.n }}'), { where: '{{ Event.Payload.n }}' })],
      cues: 'A "text"; A {"n":7}',
      traces: ['7'],
      check: (stage) =>
        expect(stage.history('error')).toEqual([expect.stringContaining('could not test the event')]),
    },
    {
      name: 'data is never rendered again',
      do: [caught('A', {}, { context: { text: '{{ Event.Payload }}' } }), trace('{{ Context.text }}')],
      cues: 'A "{{ 7*7 }} \\" \\\\ 1700000000.123400"',
      traces: ['{{ 7*7 }} " \\ 1700000000.123400'],
    },
  ]);
});

describe('control', () => {
  const branch = (condition: string) => ({ if: condition, ...says('yes'), else: [trace('no')] });
  playCases([
    {
      name: 'a condition is judged as criteria are, and a lone expression otherwise as an if tag would',
      do: [
        '{{ Event.Payload.f }}',
        ' T ',
        '{{ Event.Payload.text }}',
        '{{ Event.Payload.none }}',
        '{{ Event.Payload.list }}',
        '{{ Event }}',
      ].map(branch),
      cues: '!Go {"f":"false","text":"maybe","list":[]}',
      traces: ['no', 'yes', 'yes', 'no', 'no', 'yes'],
    },
    {
      name: 'a condition of other text fails the run',
      do: [branch('so {{ 1 }}')],
      status: 'failed',
      error: /gave "so 1", but a condition must give true or false/,
    },
    {
      name: 'switch takes the equal case, else the default',
      do: ['{{ "a" }}', '{{ "b" }}', '{{ 1 == 1 }}'].map((value) => ({
        switch: value,
        cases: { a: [trace('a')], true: [trace('true')] },
        default: [trace('other')],
      })),
      traces: ['a', 'other', 'true'],
    },
    {
      name: 'while repeats, with waits inside',
      do: [{ while: '{{ Context.n|integer < 2 }}', do: [caught('A'), count, trace('{{ Context.n }}')] }],
      cues: 'A; A; A',
      traces: ['1', '2'],
    },
    {
      name: 'for evaluates its list once, and its name ends with it',
      do: [
        { for: 'x', in: '{{ Event.Payload }}', do: [caught('A'), trace('{{ x.n }}')] },
        trace('[{{ x }}]'),
      ],
      cues: '!Go [{"n":1},{"n":12345678901234567890}]; A []; A []',
      traces: ['1', '12345678901234567890', '[]'],
    },
    {
      name: 'for over what is not a list fails the run',
      do: [{ for: 'x', in: '{{ Event.Name }}', do: [trace('x')] }],
      status: 'failed',
      error: /gave "Go", but "in" needs a list/,
    },
    {
      name: 'the entries of one context see the earlier context, not each other',
      do: [
        { context: { a: '1' } },
        { context: { a: '2', b: '{{ Context.a }}' } },
        trace('{{ Context.a }}{{ Context.b }}'),
      ],
      traces: ['21'],
    },
    {
      name: 'jump goes backward and forward',
      do: [
        { state: 'top' },
        count,
        { if: '{{ Context.n == "3" }}', then: [{ jump: 'end' }] },
        trace('{{ Context.n }}'),
        { jump: 'top' },
        { state: 'end' },
      ],
      traces: ['1', '2'],
    },
    {
      name: 'jumping out of blocks cancels their waits and deadlines',
      do: [
        {
          do: [{ and: [caught('A', { then: [{ jump: 'out' }] }), caught('B', says('B')), command('C')] }],
          expire: { after: '1h', ...says('expired') },
        },
        { state: 'out' },
        caught('End'),
      ],
      cues: 'A; B; +2h; End',
      traces: [],
      commands: ['C:WITHDRAWN'],
    },
    {
      name: 'exit ends the run with its result and output',
      do: [{ exit: 'done', output: { n: '{{ Event.Payload|native }}' } }, trace('unreached')],
      top: { results: ['done'] },
      traces: [],
      check: ({ run }) => expect(run.outcome).toEqual({ status: 'completed', result: 'done' }),
    },
    {
      name: 'a template error in a statement fails the run, and names the line',
      do: [trace("{{ datastore('nothing') }}")],
      status: 'failed',
      error: /^Line 1 \(trace\): .*nothing/,
    },
    {
      name: 'a context past its limit fails the run',
      do: [
        { context: { a: 'x'.repeat(600) } },
        { context: { a: 'y'.repeat(600) } },
        trace('fits'),
        { context: { b: '{{ Context.a }}' } },
      ],
      limits: { maxContextBytes: 1000 },
      traces: ['fits'],
      status: 'failed',
      error: /limit of 1000 bytes/,
    },
  ]);
});

describe('time', () => {
  const limited = { do: [caught('A'), trace('in time')], expire: { after: '1h', ...says('expired') } };
  playCases([
    { name: 'timeout pauses', do: [{ timeout: '1h30m' }], cues: '+1h29m59s999ms', status: 'running' },
    { name: 'timeout ends', do: [{ timeout: 1500, ...says('rang') }], cues: '+1500ms', traces: ['rang'] },
    { name: 'a duration may be a template', do: [{ timeout: '{{ Event.Payload }}' }], cues: '!Go "2s"; +2s' },
    {
      name: 'a template that gives no duration fails the run',
      do: [{ timeout: '{{ Event.Name }}' }],
      status: 'failed',
      error: /"Go", which is not a duration/,
    },
    {
      name: 'a block that ends in time does not expire',
      do: [limited, { timeout: '2h' }],
      cues: '+59m; A; +2h',
      traces: ['in time'],
    },
    {
      name: 'after an expiry the run goes on',
      do: [limited, trace('after')],
      cues: '+1h; A',
      traces: ['expired', 'after'],
    },
    {
      name: 'an outer deadline cuts an inner block short',
      do: [{ do: [limited], expire: { after: '1m', ...says('outer') } }],
      cues: '+2h',
      traces: ['outer'],
    },
    {
      name: 'a waiting run says what for, and until when',
      do: [{ do: [caught('A', {}, { match: { id: '{{ 3 + 4 }}' } })], expire: '1h' }],
      status: 'running',
      check: ({ run }) =>
        expect(run.waitingFor).toMatchObject([
          { type: 'event', description: 'catch P.A with id = "7"', until: EPOCH + 3_600_000 },
          { type: 'expiry', description: 'expire 1h', until: EPOCH + 3_600_000 },
        ]),
    },
  ]);
});
