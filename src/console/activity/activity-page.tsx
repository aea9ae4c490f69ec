import { History } from 'lucide-react';
import type { ReactNode } from 'react';
import { Link } from 'wouter';
import type { Activity, ActivityPage as Entries } from '../../api/operating';
import { RELAXED, useApi, useFlows } from '../api/queries';
import { Filter } from '../components/filter';
import { Page } from '../components/page';
import { Empty, Loaded } from '../components/states';
import { type Column, Pager, Table, useCursor } from '../components/table';
import { Clock } from '../components/time';
import { to, useUrlQuery, withQuery } from '../navigation';

function Subject({ entry: { action, flow, runId } }: { entry: Activity }): ReactNode {
  if (runId !== undefined) return <Link href={to.run(runId)}>Run</Link>;
  return flow !== undefined && action !== 'flow.delete' && <Link href={to.flow(flow)}>Flow</Link>;
}

const COLUMNS: Column<Activity>[] = [
  { name: 'When', is: 'tight', cell: ({ time }) => <Clock time={time} /> },
  {
    name: 'Who did what',
    cell: ({ by, message }) => (
      <>
        {by !== undefined && <strong>{by} · </strong>}
        {message}
      </>
    ),
  },
  { name: 'Action', is: 'tight extra', cell: ({ action }) => <code>{action}</code> },
  { name: 'Open', is: 'tight', cell: (entry) => <Subject entry={entry} /> },
];

export function ActivityPage(): ReactNode {
  const { get, set } = useUrlQuery();
  const flow = get('flow');
  const route = withQuery('/v1/activity', { flow, cursor: useCursor() });
  const query = useApi<Entries>(route, { every: RELAXED, keep: true });
  const flows = useFlows().data?.flows.map(({ name }) => name) ?? [];
  return (
    <Page
      title="Activity"
      about="What people and programs have changed, newest first."
      actions={
        <Filter
          label="Flow"
          any="All flows"
          choices={flows}
          value={flow}
          onChange={(value) => set({ flow: value, page: undefined })}
        />
      }
    >
      <div className="panel">
        <Loaded query={query}>
          {({ activity, nextCursor }) => (
            <>
              {activity.length === 0 ? (
                <Empty icon={History} title="No activity">
                  Uploads, pauses, cancels, retries, answers and other changes appear here.
                </Empty>
              ) : (
                <Table name="Activity" rows={activity} keyOf={({ id }) => id} columns={COLUMNS} />
              )}
              <Pager next={nextCursor} />
            </>
          )}
        </Loaded>
      </div>
    </Page>
  );
}
