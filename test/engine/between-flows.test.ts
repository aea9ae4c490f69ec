import { caught, playCases, says, trace } from './stage';

const two = { edition: 2 };
const emitted = (name: string) => ({ packName: 'Flows', name });

describe('emit', () => {
  playCases([
    {
      name: 'starts another flow, once',
      top: two,
      do: [{ emit: { name: 'Made', payload: { count: '{{ 1 + 1 }}' } } }, trace('on')],
      others: [{ name: 'other', trigger: emitted('Made'), do: [trace('{{ Event.Payload.count }}')] }],
      traces: ['on', '2'],
      statuses: ['completed', 'completed'],
    },
    {
      name: 'is seen by a later catch of its own run, though that looked before',
      do: [
        { not: [{ catch: emitted('Made') }] },
        { emit: { name: 'Made' } },
        { catch: emitted('Made'), ...says('seen') },
      ],
      traces: ['seen'],
    },
    {
      name: 'wakes a branch beside it',
      do: [
        { parallel: { a: [{ catch: emitted('Made'), ...says('seen') }], b: [{ emit: { name: 'Made' } }] } },
      ],
      traces: ['seen'],
    },
    {
      name: 'in a loop that catches its own events is paced',
      do: [{ while: 'true', do: [{ emit: { name: 'Made' } }, { catch: emitted('Made') }] }],
      limits: { fastLaps: 3 },
      status: 'running',
      check: ({ run }) => expect(run.waitingFor).toMatchObject([{ description: 'pause between laps' }]),
    },
    {
      name: 'goes out from a finally after a cancel',
      do: [caught('Never')],
      top: { finally: [{ emit: { name: 'Gone' } }] },
      others: [{ name: 'other', trigger: emitted('Gone'), do: [] }],
      cues: 'cancel',
      statuses: ['cancelled', 'completed'],
    },
  ]);
});

describe('store', () => {
  playCases([
    {
      name: 'puts, adds and deletes, and the next statement reads that',
      top: two,
      do: [
        { store: { key: 'of-{{ Event.Name }}', value: { list: ['{{ 1 }}', null] } }, as: 'put' },
        trace("{{ put }} {{ datastore('of-Go').list }}"),
        { store: { key: 'n', add: 2 } },
        { store: { key: 'n', add: '{{ -0.5 }}' }, as: 'sum' },
        { store: { key: 'n', delete: true } },
        trace("{{ sum }} {{ datastore('n', 'gone') }}"),
      ],
      traces: ['{"list":[1,null]} [1,null]', '1.5 gone'],
      check: (stage) =>
        expect(stage.history('store')).toEqual(['stored of-Go', 'added to n', 'added to n', 'deleted n']),
    },
    {
      name: 'lets an item lapse',
      do: [
        { store: { key: 'n', add: 1, ttl: '1m' } },
        { timeout: '1m' },
        { store: { key: 'n', add: '{{ 1 }}' }, as: 'n' },
        trace('{{ n }}'),
      ],
      cues: '+1m',
      traces: ['1'],
    },
    {
      name: 'fails on adding to what is no number',
      do: [{ store: { key: 'n', value: 'text' } }, { store: { key: 'n', add: 1 } }],
      status: 'failed',
      error: /^Line 1 \(store\): .*nothing can be added/,
    },
  ]);
});
