import { TextInput } from '@mantine/core';
import { Search } from 'lucide-react';
import { type ReactNode, useState } from 'react';
import { Link } from 'wouter';
import type { Overview } from '../../api/operating';
import { useFlows } from '../api/queries';
import { Page, Panel } from '../components/page';
import { Loaded, Notice } from '../components/states';
import { Table } from '../components/table';
import { secondsText } from '../components/time';
import { Welcome } from '../flows/welcome';
import { navigate, to } from '../navigation';
import { Attention } from './attention';
import { PeriodTabs, useOverview } from './overview';
import { RunCharts } from './run-charts';

const BUSIEST = 10;

export function HomePage(): ReactNode {
  const query = useOverview();
  const hasNoFlows = useFlows().data?.flows.length === 0;
  return (
    <Page
      title="Home"
      actions={
        <>
          <RunSearch />
          <PeriodTabs />
        </>
      }
    >
      <Loaded query={query}>
        {(overview) => (
          <>
            {overview.incomplete && (
              <Notice tone="gray">
                Earlier runs are still being counted, so these numbers may be too low.
              </Notice>
            )}
            <Attention overview={overview} />
            {hasNoFlows ? <Welcome /> : <RunCharts />}
            {overview.flows.length > 0 && <BusiestFlows overview={overview} />}
          </>
        )}
      </Loaded>
    </Page>
  );
}

function RunSearch(): ReactNode {
  const [text, setText] = useState('');
  return (
    <form
      role="search"
      onSubmit={(event) => {
        event.preventDefault();
        navigate(to.runs({ q: text.trim() }));
      }}
    >
      <TextInput
        type="search"
        aria-label="Find a run"
        placeholder="Find a run by title, value or id"
        w={270}
        leftSection={<Search size={15} />}
        value={text}
        onChange={(event) => setText(event.target.value)}
      />
    </form>
  );
}

type Totals = Overview['flows'][number];

const runsOf = ({ completed, failed, cancelled }: Totals): number => completed + failed + cancelled;
const duration = (seconds: number | undefined): ReactNode => seconds !== undefined && secondsText(seconds);

function BusiestFlows({ overview: { flows, since } }: { overview: Overview }): ReactNode {
  const count = (status: 'completed' | 'failed') => (flow: Totals) =>
    flow[status] === 0 ? (
      <span className="muted">0</span>
    ) : (
      <Link href={to.runs({ flow: flow.name, status, order: 'ended', from: since })}>
        {flow[status].toLocaleString()}
      </Link>
    );
  return (
    <Panel title="Busiest flows" aside={<Link href={to.flows}>All flows</Link>} flush>
      <Table
        name="Busiest flows"
        rows={flows.toSorted((a, b) => runsOf(b) - runsOf(a)).slice(0, BUSIEST)}
        keyOf={({ name }) => name}
        columns={[
          {
            name: 'Flow',
            cell: ({ name }) => (
              <Link href={to.flow(name)} className="name">
                {name}
              </Link>
            ),
          },
          { name: 'Completed', is: 'tight number', cell: count('completed') },
          { name: 'Failed', is: 'tight number', cell: count('failed') },
          { name: 'Mean', is: 'tight number extra', cell: ({ meanSeconds }) => duration(meanSeconds) },
          { name: 'Longest', is: 'tight number extra', cell: ({ maxSeconds }) => duration(maxSeconds) },
        ]}
      />
    </Panel>
  );
}
