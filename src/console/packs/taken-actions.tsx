import type { ReactNode } from 'react';
import type { TakenAction } from '../../api/operating';
import { RELAXED, useApi } from '../api/queries';
import { Panel } from '../components/page';
import { type Column, Table } from '../components/table';
import { Ago, Countdown } from '../components/time';
import { AnswerButton } from '../runs/by-hand';
import { RunLink } from '../runs/run-table';

const SHOWN = 20;

const COLUMNS: Column<TakenAction>[] = [
  { name: 'Command', cell: ({ packName, command }) => <code>{`${packName}.${command}`}</code> },
  { name: 'Run', cell: ({ runId, flow }) => <RunLink id={runId} flow={flow} /> },
  { name: 'Taken', is: 'tight muted', cell: ({ takenAt }) => <Ago time={takenAt} /> },
  {
    name: 'Deadline',
    is: 'tight muted extra',
    cell: ({ deadline }) => (deadline ? <Countdown time={deadline} /> : 'none'),
  },
  { name: 'Result', is: 'tight extra', cell: (action) => <AnswerButton action={action} /> },
];

export function TakenActions(): ReactNode {
  const { data } = useApi<{ actions: TakenAction[] }>(`/v1/taken-actions?limit=${SHOWN}`, { every: RELAXED });
  if (!data?.actions.length) return null;
  return (
    <Panel title="Taken and not answered" flush>
      <Table name="Taken commands" rows={data.actions} keyOf={({ id }) => id} columns={COLUMNS} />
      {data.actions.length === SHOWN && <p className="pager muted">These are the oldest {SHOWN}.</p>}
    </Panel>
  );
}
