import { Button } from '@mantine/core';
import type { ReactNode } from 'react';
import { Link } from 'wouter';
import type { BulkAction, BulkActionPage } from '../../api/operating';
import { useMay } from '../api/caller';
import { request } from '../api/client';
import { LIVE, useApi, useChange } from '../api/queries';
import { Panel } from '../components/page';
import { Status, Tags } from '../components/pill';
import { Failure } from '../components/states';
import { Ago } from '../components/time';
import { path, to } from '../navigation';
import { BULK_ACTIONS, countRuns, filterTags } from './bulk-actions';

const SHOWN_AFTER_END_MS = 5 * 60_000;

/** Everyone's bulk actions that are under way or have just ended, so that nobody begins the same one again. */
export function BulkProgress(): ReactNode {
  const { data, dataUpdatedAt } = useApi<BulkActionPage>('/v1/bulk-actions?limit=10', { every: 2 * LIVE });
  const recent = data?.bulkActions.filter(
    ({ endedAt }) => endedAt === undefined || dataUpdatedAt - Date.parse(endedAt) < SHOWN_AFTER_END_MS,
  );
  if (!recent?.length) return null;
  return (
    <Panel title="Bulk actions" flush>
      <ul className="list">
        {recent.map((bulk) => (
          <Progress key={bulk.id} {...bulk} />
        ))}
      </ul>
    </Panel>
  );
}

function Progress(bulk: BulkAction): ReactNode {
  const { id, action, filter, count, done, skipped, skips, status, by, createdAt } = bulk;
  const may = useMay();
  const stop = useChange(() => request('POST', path`/v1/bulk-actions/${id}/stop`));
  const name = `${BULK_ACTIONS[action].verb} ${countRuns(count)}`;
  return (
    <li>
      <div className="grow">
        <div className="row">
          <strong>{name}</strong>
          <Tags tags={filterTags(filter)} />
          <span className="muted small">
            {done.toLocaleString()} done, begun <Ago time={createdAt} /> {by && `by ${by}`}
          </span>
        </div>
        {status === 'running' && <progress aria-label={name} max={count} value={done + skipped} />}
        {skipped > 0 && (
          <details>
            <summary>{skipped.toLocaleString()} skipped</summary>
            {skips.map(({ runId, reason }) => (
              <p key={runId} className="small">
                <Link href={to.run(runId)}>{runId.slice(-8)}</Link> {reason}
              </p>
            ))}
          </details>
        )}
        <Failure error={stop.error} />
      </div>
      <Status status={status} />
      {status === 'running' && may('bulk') && (
        <Button variant="default" size="xs" loading={stop.isPending} onClick={() => stop.mutate()}>
          Stop
        </Button>
      )}
    </li>
  );
}
