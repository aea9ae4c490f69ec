import { Activity } from 'lucide-react';
import type { ReactNode } from 'react';
import { Link } from 'wouter';
import type { RunPage } from '../../api/responses';
import { RUN_STATUSES } from '../../api/run-statuses';
import { LIVE, useApi, useFlows } from '../api/queries';
import { Filter } from '../components/filter';
import { Page } from '../components/page';
import { Empty, Loaded } from '../components/states';
import { Pager, useCursor } from '../components/table';
import { to, useUrlQuery, withQuery } from '../navigation';
import { RunTable } from './run-table';

export function RunsPage(): ReactNode {
  const { get, set, href } = useUrlQuery();
  const filters = { flow: get('flow'), status: get('status'), parent: get('parent'), cursor: useCursor() };
  const query = useApi<RunPage>(withQuery('/v1/runs', filters), { every: 2 * LIVE, keep: true });
  const flows = useFlows().data?.flows ?? [];
  const none = Object.values(filters).some(Boolean) ? (
    <Empty icon={Activity} title="No run fits">
      <Link href={to.runs()}>Clear the filters</Link> to see all runs.
    </Empty>
  ) : (
    <Empty icon={Activity} title="No runs yet">
      A run begins when an event fits a flow's trigger. Send one from the{' '}
      <Link href={to.playground()}>playground</Link>.
    </Empty>
  );
  return (
    <Page title="Runs" about="Where each one is, and what it waits for.">
      <div className="row">
        <Filter
          label="Flow"
          any="All flows"
          choices={flows.map(({ name }) => name)}
          value={filters.flow}
          onChange={(flow) => set({ flow, page: undefined })}
        />
        <div className="tabs" role="group" aria-label="Status">
          {[undefined, ...RUN_STATUSES].map((status) => (
            <Link
              key={status ?? ''}
              href={href({ status, page: undefined })}
              aria-current={status === filters.status || undefined}
            >
              {status ?? 'all'}
            </Link>
          ))}
        </div>
        {filters.parent && (
          <span className="muted">
            Children of <Link href={to.run(filters.parent)}>{filters.parent}</Link>
          </span>
        )}
      </div>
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
