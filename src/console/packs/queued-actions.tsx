import type { ReactNode } from 'react';
import type { Action } from '../../api/responses';
import { RELAXED, useApi } from '../api/queries';
import { LabelTags } from '../components/pill';
import { Loaded } from '../components/states';
import { type Column, Table } from '../components/table';
import { Ago, Countdown } from '../components/time';
import { path } from '../navigation';
import { RunLink } from '../runs/run-table';

const SHOWN = 100;

const COLUMNS: Column<Action>[] = [
  {
    name: 'Command',
    cell: ({ command, packLabels }) => (
      <span className="row">
        <code>{command}</code>
        <LabelTags labels={packLabels} />
      </span>
    ),
  },
  { name: 'Run', cell: ({ runId, flow }) => <RunLink id={runId} flow={flow} /> },
  { name: 'Queued', is: 'tight muted', cell: ({ states: [first] }) => first && <Ago time={first.time} /> },
  {
    name: 'Deadline',
    is: 'tight muted extra',
    cell: ({ deadline }) => (deadline ? <Countdown time={deadline} /> : 'none'),
  },
];

export function QueuedActions({ packName }: { packName: string }): ReactNode {
  const query = useApi<{ actions: Action[] }>(`${path`/v1/queues/${packName}`}?limit=${SHOWN}`, {
    every: RELAXED,
  });
  return (
    <Loaded query={query}>
      {({ actions }) => (
        <>
          {actions.length === 0 && <p className="panel-body muted">Nothing waits to be taken.</p>}
          {actions.length > 0 && (
            <Table name="Queued actions" rows={actions} keyOf={({ id }) => id} columns={COLUMNS} />
          )}
          {actions.length === SHOWN && <p className="pager muted">These are the next {SHOWN}.</p>}
        </>
      )}
    </Loaded>
  );
}
