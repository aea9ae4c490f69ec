import { Button, NativeSelect, TextInput } from '@mantine/core';
import { Search } from 'lucide-react';
import { type ReactNode, useState } from 'react';
import { Link } from 'wouter';
import type { RunFilter } from '../../api/operating';
import { RUN_STATUSES } from '../../api/run-statuses';
import { useFlows } from '../api/queries';
import { Filter } from '../components/filter';
import { to, useUrlQuery } from '../navigation';

const NAMES = ['q', 'flow', 'status', 'parent', 'cause', 'from', 'to', 'order'] as const;

/** As the address has them. The server refuses a value that it does not know. */
export type Filters = Partial<Record<keyof RunFilter, string>>;

export function useFilters(): Filters {
  const { get } = useUrlQuery();
  return Object.fromEntries(NAMES.map((name) => [name, get(name)]));
}

export function RunFilters(): ReactNode {
  const { set, href } = useUrlQuery();
  const filters = useFilters();
  const flows = useFlows().data?.flows ?? [];
  const change = (changes: Filters): void => set({ ...changes, page: undefined });
  const without = (name: keyof Filters): string => href({ [name]: undefined, page: undefined });
  return (
    <>
      <SearchForm key={[filters.q, filters.from, filters.to].join()} filters={filters} onChange={change} />
      <div className="row">
        <Filter
          label="Flow"
          any="All flows"
          choices={flows.map(({ name }) => name)}
          value={filters.flow}
          onChange={(flow) => change({ flow })}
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
        {filters.cause && (
          <span className="muted">
            Failures with one cause. <Link href={without('cause')}>Show any cause</Link>
          </span>
        )}
      </div>
    </>
  );
}

/** A time as a `datetime-local` field takes it: in the browser's zone, to the minute. */
function localTime(time = ''): string {
  const moment = new Date(time);
  if (Number.isNaN(moment.getTime())) return '';
  return new Date(moment.getTime() - moment.getTimezoneOffset() * 60_000).toISOString().slice(0, 16);
}

interface SearchFormProps {
  filters: Filters;
  onChange: (changes: Filters) => void;
}

function SearchForm({ filters, onChange }: SearchFormProps): ReactNode {
  // Only what was edited is sent, so that a time from a link keeps its seconds.
  const [edits, setEdits] = useState<Filters>({});
  const timeField = (name: 'from' | 'to', label: string): ReactNode => (
    <TextInput
      type="datetime-local"
      label={label}
      max="9999-12-31T23:59"
      defaultValue={localTime(filters[name])}
      onChange={({ target: { value } }) => setEdits({ ...edits, [name]: value && new Date(value).toJSON() })}
    />
  );
  return (
    <form
      className="row run-search"
      role="search"
      aria-label="Runs"
      onSubmit={(event) => {
        event.preventDefault();
        onChange(edits);
      }}
    >
      <TextInput
        type="search"
        className="words"
        label="Title, value or id"
        leftSection={<Search size={15} />}
        defaultValue={filters.q}
        onChange={(event) => setEdits({ ...edits, q: event.target.value.trim() })}
      />
      <NativeSelect
        label="By time of"
        value={filters.order === 'ended' ? 'ended' : ''}
        data={[
          { value: '', label: 'Start' },
          { value: 'ended', label: 'End' },
        ]}
        onChange={(event) => onChange({ ...edits, order: event.target.value })}
      />
      {timeField('from', 'From')}
      {timeField('to', 'Before')}
      <Button type="submit" variant="default">
        Search
      </Button>
    </form>
  );
}
