import './runs.css';
import type { ReactNode } from 'react';
import { Link } from 'wouter';
import type { RunSummary } from '../../api/responses';
import { Pill, Status } from '../components/pill';
import { type Column, Table } from '../components/table';
import { Ago, Countdown, Elapsed } from '../components/time';
import { clip } from '../components/values';
import { to } from '../navigation';

export const shortId = (id: string): string => id.slice(-8);

export function RunLink({ id, flow, title }: Pick<RunSummary, 'id' | 'flow' | 'title'>): ReactNode {
  return (
    <Link className="name" href={to.run(id)} title={id}>
      {title === undefined ? flow : clip(title, 120)}{' '}
      {title !== undefined && <span className="muted run-flow">{flow} </span>}
      <code className="muted run-id">{shortId(id)}</code>
    </Link>
  );
}

/** What a live run waits for, or how one ended. */
function Situation({ status, cleaningUp, waitingFor, error, result }: RunSummary): ReactNode {
  const [wait, ...others] = waitingFor.filter(({ type }) => type !== 'expiry');
  if (status === 'queued') return <span className="muted">Waits its turn</span>;
  if (error !== undefined) return <span className="muted small">{clip(error, 140)}</span>;
  if (cleaningUp) return <span className="muted">Cancelled, and cleaning up</span>;
  const problem = waitingFor.find((each) => each.problem)?.problem;
  if (problem) return <Pill tone="red">{clip(problem, 140)}</Pill>;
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
  { name: 'Run', cell: (run) => <RunLink {...run} /> },
  { name: 'Status', is: 'tight', cell: ({ status }) => <Status status={status} /> },
  { name: 'Waiting for, or outcome', is: 'extra', cell: (run) => <Situation {...run} /> },
  { name: 'Started', is: 'tight muted', cell: ({ createdAt }) => <Ago time={createdAt} /> },
  { name: 'Ended', is: 'tight muted extra', cell: ({ endedAt }) => endedAt && <Ago time={endedAt} /> },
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
            <RunLink {...run} />
            <Situation {...run} />
          </div>
          <Status status={run.status} />
        </li>
      ))}
    </ul>
  );
}
