import './runs.css';
import { Activity } from 'lucide-react';
import type { ReactNode } from 'react';
import { Link } from 'wouter';
import type { RunPage } from '../../api/responses';
import { useMay } from '../api/caller';
import { LIVE, useApi } from '../api/queries';
import { Page } from '../components/page';
import { Empty, Loaded, Notice } from '../components/states';
import { Pager, useCursor } from '../components/table';
import { to, withQuery } from '../navigation';
import { BulkButtons } from './bulk-buttons';
import { BulkProgress } from './bulk-progress';
import { RunFilters, useFilters } from './run-filters';
import { RunTable } from './run-table';

export function RunsPage(): ReactNode {
  const may = useMay();
  const filters = useFilters();
  const query = useApi<RunPage>(withQuery('/v1/runs', { ...filters, cursor: useCursor() }), {
    every: 2 * LIVE,
    keep: true,
  });
  const none = Object.values(filters).some(Boolean) ? (
    <Empty icon={Activity} title="No run fits">
      {filters.q && 'A search finds words of a title, and whole values of the input or the context. '}
      <Link href={to.runs()}>Clear the filters</Link> to see all runs.
    </Empty>
  ) : (
    <Empty icon={Activity} title="No runs yet">
      A run begins when an event fits a flow's trigger. Send one from the{' '}
      <Link href={to.playground()}>playground</Link>.
    </Empty>
  );
  return (
    <Page
      title="Runs"
      about="Where each one is, and what it waits for."
      actions={may('bulk') && <BulkButtons filters={filters} />}
    >
      <RunFilters />
      <BulkProgress />
      {query.data?.incomplete && (
        <Notice tone="amber">Earlier runs are still being indexed, so some may be missing here.</Notice>
      )}
      <div className="panel">
        <Loaded query={query}>
          {({ runs, nextCursor }) => (
            <>
              {runs.length > 0 ? <RunTable name="Runs" runs={runs} /> : none}
              <Pager next={query.isPlaceholderData ? undefined : nextCursor} />
            </>
          )}
        </Loaded>
      </div>
    </Page>
  );
}
