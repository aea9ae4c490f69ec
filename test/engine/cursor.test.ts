import { caught, command, on, playCases, says, trace } from './stage';

const payload = says('{{ Event.Payload }}');
const forever = (...body: unknown[]) => ({ while: 'true', do: body });

describe('which events a wait sees', () => {
  playCases([
    {
      name: 'a reply that beats its catch',
      do: [command('Ask'), caught('A', payload)],
      cues: 'A 1; A 2; Ask=Sent',
      traces: ['1'],
    },
    {
      name: 'a reply that beats its run',
      do: [caught('A', payload)],
      cues: '!down; Go; A 1; up',
      traces: ['1'],
    },
    { name: 'not the trigger', do: [caught('Go')], status: 'running' },
    { name: 'nothing from before the run', do: [caught('A', payload)], cues: '!A 1; Go; A 2', traces: ['2'] },
    {
      name: 'nothing from before an API start',
      do: [caught('A', payload)],
      cues: '!A 1; start; A 2',
      traces: ['2'],
    },
    {
      name: 'nothing from before the event last caught',
      do: [caught('B'), caught('A', payload)],
      cues: 'A 1; B; A 2',
      traces: ['2'],
    },
    {
      name: 'nothing from before a timeout ended',
      do: [{ timeout: '1m' }, caught('A', payload)],
      cues: '+59s; A 1; +1s; A 2',
      traces: ['2'],
    },
    {
      name: 'nothing from before an expiry',
      do: [{ do: [caught('B')], expire: '1m' }, caught('A', payload)],
      cues: 'A 1; +1m; A 2',
      traces: ['2'],
    },
    {
      name: 'a loop around a catch and commands gets every event once, in order',
      do: [forever(caught('A', payload), command('C'))],
      cues: 'A 1; A 2; A 3; C=Done; A 4; C=Done; C=Done; C=Done',
      traces: ['1', '2', '3', '4'],
      status: 'running',
    },
    {
      name: "a child begins at its parent's cursor, and hands its own back",
      do: [command('C'), { chain: { flow: 'ask' } }, { chain: { flow: 'ask' } }, caught('A', payload)],
      others: [{ name: 'ask', do: [caught('A', payload)] }],
      cues: 'A 1; C=Done; A 2; A 3',
      traces: ['3', '1', '2'],
    },
    {
      name: 'since an id ignores what came before that command was queued',
      do: [command('First'), command('Ask', { id: 'ask' }), caught('A', payload, { since: 'ask' })],
      cues: 'A "spare"; First=Done; A "answer"; Ask=Sent',
      traces: ['answer'],
    },
    {
      name: "since now ignores what came before the run's clock",
      do: [command('C'), caught('A', payload, { since: 'now' })],
      cues: 'A 1; down; C=Done; A 2; up',
      traces: ['2'],
    },
    {
      name: 'since last resumes after its own previous event',
      do: [forever(caught('A', payload, { since: 'last' }), { timeout: '1m' })],
      cues: 'A 1; A 2; A 3; +5m',
      traces: ['1', '2', '3'],
      status: 'running',
    },
    {
      name: 'one event wakes every run that waits for it, and starts new ones too',
      do: [caught('A', says('woke'))],
      others: [{ name: 'other', trigger: on('A'), do: [trace('started')] }],
      cues: 'Go; A',
      traces: ['woke', 'woke', 'started'],
    },
    {
      name: 'not the result of a command that its own run waited for, though other runs see it',
      do: [command('C'), caught('Done', says('own'))],
      others: [{ name: 'other', trigger: on('Go'), do: [caught('Done', says('other'))] }],
      cues: 'C=Done',
      traces: ['other'],
      status: 'running',
    },
    {
      name: 'the result of its own wait: false command',
      do: [command('C', { wait: false }), caught('Done')],
      cues: 'C=Done',
    },
  ]);
});

describe('deadlines go by accept time', () => {
  const ask = [{ do: [caught('A', says('reply'))], expire: { after: '1h', ...says('expired') } }];
  playCases([
    {
      name: 'a reply in time wins after an outage',
      do: ask,
      cues: 'down; +59m; A; +5h; up',
      traces: ['reply'],
    },
    { name: 'a late reply never does', do: ask, cues: 'down; +61m; A; up', traces: ['expired'] },
    { name: 'a reply at the deadline is late', do: ask, cues: 'down; +1h; A; up', traces: ['expired'] },
    { name: 'even if the run had not begun', do: ask, cues: '!down; Go; +61m; A; up', traces: ['expired'] },
    {
      name: "durations count from the run's clock",
      do: [caught('A'), { timeout: '1h' }, { timeout: '1h' }],
      cues: 'down; A; +2h; up',
    },
    {
      name: "a command's own timeout counts from its queueing",
      do: [command('C', {}, { timeout: '1m' })],
      cues: '!down; Go; +1h; up; +59s; C=Done',
    },
    {
      name: "a child's end is judged by when it was recorded",
      do: [
        { do: [{ chain: { flow: 'child' }, ...says('child') }], expire: { after: '1h', ...says('expired') } },
      ],
      others: [{ name: 'child', do: [caught('A')] }],
      cues: 'down; A; +2h; up',
      traces: ['expired'],
    },
  ]);
});

describe('a cancel has its place in the log', () => {
  playCases([
    {
      name: 'the run acts on what came before it, and nothing after',
      do: [forever(caught('A', payload))],
      cues: 'down; A 1; A 2; cancel; A 3; up',
      traces: ['1', '2'],
      status: 'cancelled',
    },
    {
      name: 'nor do its children',
      do: [{ chain: { flow: 'child' } }],
      others: [{ name: 'child', do: [forever(caught('A', payload))] }],
      cues: 'down; A 1; cancel; A 2; up',
      traces: ['1'],
      statuses: ['cancelled', 'cancelled'],
    },
    {
      name: 'no pack is offered what the run sends while it catches up',
      do: [caught('A'), command('C', { wait: false }), command('D')],
      cues: 'down; A; cancel; up',
      commands: ['C:WITHDRAWN', 'D:WITHDRAWN'],
      status: 'cancelled',
    },
    {
      name: 'commands are withdrawn without a worker',
      do: [command('C', { wait: false }), command('D')],
      cues: 'down; cancel',
      commands: ['C:WITHDRAWN', 'D:WITHDRAWN'],
      status: 'running',
    },
  ]);
});
