import type { ReactNode } from 'react';
import { Link } from 'wouter';
import type { RunSummary } from '../../api/responses';
import { Status } from '../components/pill';
import { type Column, Table } from '../components/table';
import { Ago, Countdown, Elapsed } from '../components/time';
import { clip } from '../components/values';
import { to } from '../navigation';

export function RunLink({ id, flow }: { id: string; flow: string }): ReactNode {
  return (
    <Link className="name" href={to.run(id)} title={id}>
      {flow} <code className="muted run-id">{id.slice(-8)}</code>
    </Link>
  );
}

/** What a live run waits for, or how one ended. */
function Situation({ status, waitingFor, error, result }: RunSummary): ReactNode {
  const [wait, ...others] = waitingFor.filter(({ type }) => type !== 'expiry');
  if (status === 'queued') return <span className="muted">Waits its turn</span>;
  if (error !== undefined) return <span className="muted small">{clip(error, 140)}</span>;
  if (!wait) return result !== undefined && <code>exit {result}</code>;
  return (
    <span>
      <code>{clip(wait.description, 100)}</code>
      <span className="muted small">
        {others.length > 0 && ` and ${others.length} more`}
        {wait.until && (
          <>
            {' · '}
            <Countdown time={wait.until} />
          </>
        )}
      </span>
    </span>
  );
}

const COLUMNS: Column<RunSummary>[] = [
  { name: 'Run', cell: ({ id, flow }) => <RunLink id={id} flow={flow} /> },
  { name: 'Status', is: 'tight', cell: ({ status }) => <Status status={status} /> },
  { name: 'Waiting for, or outcome', is: 'extra', cell: (run) => <Situation {...run} /> },
  { name: 'Started', is: 'tight muted', cell: ({ createdAt }) => <Ago time={createdAt} /> },
  {
    name: 'Duration',
    is: 'tight number muted extra',
    cell: (run) => <Elapsed from={run.createdAt} until={run.endedAt} />,
  },
];

export function RunTable({ name, runs }: { name: string; runs: RunSummary[] }): ReactNode {
  return <Table name={name} rows={runs} keyOf={({ id }) => id} columns={COLUMNS} />;
}

/** For a narrow column. */
export function RunList({ runs }: { runs: RunSummary[] }): ReactNode {
  return (
    <ul className="list">
      {runs.map((run) => (
        <li key={run.id}>
          <div className="grow">
            <RunLink id={run.id} flow={run.flow} />
            <Situation {...run} />
          </div>
          <Status status={run.status} />
        </li>
      ))}
    </ul>
  );
}
