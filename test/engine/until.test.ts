import { caught, playCases, says, trace } from './stage';

const two = { edition: 2 };

describe('until', () => {
  playCases([
    {
      name: 'a timeout ends at its time',
      do: [{ timeout: { until: '2030-01-01T02:00:00+01:00' } }, trace('up')],
      cues: '+59m59s999ms',
      status: 'running',
      check: ({ run }) =>
        expect(run.waitingFor).toMatchObject([
          { description: 'timeout until 2030-01-01T01:00:00Z', until: Date.UTC(2030, 0, 1, 1) },
        ]),
    },
    {
      name: 'one that has passed is due at once',
      top: two,
      do: [{ timeout: { until: "{{ now() - '1d' }}" } }, trace('{{ now() }}')],
      traces: ['2030-01-01T00:00:00Z'],
    },
    {
      name: 'a block expires at a time from an event',
      top: two,
      do: [{ do: [caught('Never')], expire: { until: '{{ Event.Payload.due }}', ...says('{{ now() }}') } }],
      cues: '!Go {"due":"2030-01-02T00:00:00Z"}; +2d',
      traces: ['2030-01-02T00:00:00Z'],
    },
    {
      name: 'what is no time is an error',
      do: [{ timeout: { until: '{{ Event.Name }}' } }],
      status: 'failed',
      error: /not a time/,
    },
  ]);
});
