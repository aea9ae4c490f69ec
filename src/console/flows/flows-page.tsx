import { Button, TextInput } from '@mantine/core';
import { Plus, Search, SearchX } from 'lucide-react';
import { type ReactNode, useState } from 'react';
import { Link } from 'wouter';
import type { FlowSummary, RunCounts } from '../../api/responses';
import { RUN_STATUSES } from '../../api/run-statuses';
import { useMay } from '../api/caller';
import { useFlows, useRunCounts } from '../api/queries';
import { Page } from '../components/page';
import { Pill, type Tone } from '../components/pill';
import { Empty, Failure, Loaded } from '../components/states';
import { type Column, Table } from '../components/table';
import { Clock } from '../components/time';
import { clip } from '../components/values';
import { to, useUrlQuery } from '../navigation';
import { StrandedNotice } from '../packs/stranded';
import { Welcome } from './welcome';

interface Tally {
  name: string;
  tone: Tone;
  status?: string;
  of: (counts: RunCounts) => number;
}

const TALLIES: Tally[] = [
  { name: 'Running', tone: 'blue', status: 'running', of: ({ running }) => running },
  { name: 'Queued', tone: 'gray', status: 'queued', of: ({ queued }) => queued },
  { name: 'Failed, 24 h', tone: 'red', status: 'failed', of: ({ failed }) => failed },
  {
    name: 'Recent, 24 h',
    tone: 'gray',
    of: (counts) => RUN_STATUSES.reduce((sum, status) => sum + counts[status], 0),
  },
];

export function FlowsPage(): ReactNode {
  const may = useMay();
  const flows = useFlows();
  const [search, setSearch] = useState('');
  const isWanted = ({ name, description = '' }: FlowSummary): boolean =>
    `${name}\n${description}`.toLowerCase().includes(search.trim().toLowerCase());
  const actions = (
    <>
      {Boolean(flows.data?.flows.length) && (
        <TextInput
          type="search"
          w={200}
          aria-label="Find a flow"
          placeholder="Find a flow"
          leftSection={<Search size={15} />}
          value={search}
          onChange={(event) => setSearch(event.target.value)}
        />
      )}
      {may('editFlows') && (
        <Button component={Link} href={to.newFlow()} leftSection={<Plus size={16} />}>
          New flow
        </Button>
      )}
    </>
  );
  return (
    <Page title="Flows" about="What to do when an event comes." actions={actions}>
      <StrandedNotice />
      <Loaded query={flows}>
        {(answer) =>
          answer.flows.length > 0 ? <FlowTable flows={answer.flows.filter(isWanted)} /> : <Welcome />
        }
      </Loaded>
    </Page>
  );
}

function FlowTable({ flows }: { flows: FlowSummary[] }): ReactNode {
  const { data, error } = useRunCounts();
  const counts = new Map(data?.flows.map((each) => [each.name, each]));
  const tallies = TALLIES.filter(({ status, of }) => status !== 'queued' || data?.flows.some(of));
  const countOf = (flow: FlowSummary, of: Tally['of']): number => {
    const own = counts.get(flow.name);
    return own ? of(own) : 0;
  };
  // The server lists them by name. Counts sort with the largest first.
  const { get, set } = useUrlQuery();
  const tally = tallies.find(({ status = 'recent' }) => status === get('sort'));
  const isReversed = get('reverse') !== undefined;
  const sorted = tally ? flows.toSorted((a, b) => countOf(b, tally.of) - countOf(a, tally.of)) : flows;
  const sortBy = (key: string | undefined): Column<FlowSummary>['sort'] => {
    const isChosen = key === (tally && get('sort'));
    const direction = isReversed === Boolean(tally) ? 'ascending' : 'descending';
    return {
      direction: isChosen ? direction : undefined,
      onClick: () => set({ sort: key, reverse: isChosen && !isReversed ? 'true' : undefined }),
    };
  };
  const column = ({ name, tone, status, of }: Tally): Column<FlowSummary> => ({
    name,
    is: status === 'running' || status === 'failed' ? 'tight number' : 'tight number extra',
    sort: sortBy(status ?? 'recent'),
    cell(flow) {
      const count = countOf(flow, of);
      if (count === 0) return data && <span className="pill muted">0</span>;
      return (
        <Link className="pill" data-tone={tone} href={to.runs({ flow: flow.name, status })}>
          {count.toLocaleString()}
        </Link>
      );
    },
  });
  return (
    <div className="panel">
      {!data && <Failure error={error} />}
      {flows.length > 0 ? (
        <Table
          name="Flows"
          rows={isReversed ? sorted.toReversed() : sorted}
          keyOf={({ name }) => name}
          columns={[
            { name: 'Flow', cell: (flow) => <About {...flow} />, sort: sortBy(undefined) },
            ...tallies.map(column),
          ]}
        />
      ) : (
        <Empty icon={SearchX} title="No flow fits">
          The search looks at names and descriptions.
        </Empty>
      )}
    </div>
  );
}

function About({ name, description, paused, file, nextTimes: [next] = [] }: FlowSummary): ReactNode {
  return (
    <>
      <span className="row">
        <Link className="name" href={to.flow(name)}>
          {name}
        </Link>
        {paused && <Pill tone="amber">paused</Pill>}
        {file && <Pill>from a file</Pill>}
        {next && (
          <span className="muted small">
            next at <Clock time={next} />
          </span>
        )}
      </span>
      {description && <p className="muted small">{clip(description, 200)}</p>}
    </>
  );
}
