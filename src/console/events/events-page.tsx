import { Radio } from 'lucide-react';
import type { ReactNode } from 'react';
import { Link } from 'wouter';
import type { Effect, EventPage, LoggedEvent } from '../../api/responses';
import { LIVE, useApi, usePacks } from '../api/queries';
import { Filter } from '../components/filter';
import { oneLine } from '../components/json-text';
import { Page } from '../components/page';
import { Pill } from '../components/pill';
import { Empty, Loaded } from '../components/states';
import { type Column, Pager, Table, useCursor } from '../components/table';
import { Ago } from '../components/time';
import { clip } from '../components/values';
import { to, useUrlQuery, withQuery } from '../navigation';

export const topicOf = ({ pack, event }: LoggedEvent): string => clip(`${pack.name}.${event}`, 200);

function Dropped({ type, flow, message = '' }: Effect): ReactNode {
  return (
    <p className="small">
      <Pill tone={type === 'error' ? 'red' : 'gray'}>{type === 'error' ? 'trigger failed' : type}</Pill>{' '}
      <Link href={to.flow(flow)}>{flow}</Link> <span className="muted">{clip(message, 140)}</span>
    </p>
  );
}

const COLUMNS: Column<LoggedEvent>[] = [
  {
    name: 'Event',
    cell: (event) => (
      <div className="grow">
        <span className="row">
          <Link className="name" href={to.event(event.id)}>
            {topicOf(event)}
          </Link>
          {event.kind === 'result' && <Pill tone={event.event === 'FATAL' ? 'red' : 'gray'}>result</Pill>}
          {event.masked && <Pill tone="amber">masked</Pill>}
        </span>
        {event.dropped?.map((effect, index) => (
          <Dropped key={index} {...effect} />
        ))}
      </div>
    ),
  },
  {
    name: 'Payload',
    is: 'extra muted',
    cell: ({ payload, payloadOmitted }) =>
      payloadOmitted
        ? 'Large. Open the event to see it.'
        : payload !== undefined && <code>{oneLine(payload, 80)}</code>,
  },
  { name: 'Received', is: 'tight muted', cell: ({ receivedAt }) => <Ago time={receivedAt} /> },
  { name: 'Id', is: 'tight number muted extra', cell: ({ id }) => id },
];

export function EventsPage(): ReactNode {
  const { get, set } = useUrlQuery();
  const packName = get('pack');
  const filters = { packName, name: packName && get('name'), cursor: useCursor() };
  const query = useApi<EventPage>(withQuery('/v1/events', filters), { every: 2 * LIVE, keep: true });
  const packs = usePacks().data?.packs ?? [];
  const seen = query.data?.events.filter(({ pack }) => pack.name === packName) ?? [];
  return (
    <Page title="Events" about="Pick one to see what it did, and why it did no more.">
      <div className="row">
        <Filter
          label="Pack"
          any="All packs"
          choices={packs.map(({ name }) => name)}
          value={packName}
          onChange={(pack) => set({ pack, name: undefined, page: undefined })}
        />
        {packName && (
          <Filter
            label="Event name"
            any="All names"
            choices={seen.map(({ event }) => event).sort()}
            value={filters.name}
            onChange={(name) => set({ name, page: undefined })}
          />
        )}
      </div>
      <div className="panel">
        <Loaded query={query}>
          {({ events, nextCursor }) => (
            <>
              {events.length > 0 ? (
                <Table name="Events" rows={events} keyOf={({ id }) => id} columns={COLUMNS} />
              ) : (
                <Empty icon={Radio} title={packName ? 'No event fits' : 'No events yet'}>
                  Packs post them. You can send one yourself from the{' '}
                  <Link href={to.playground()}>playground</Link>.
                </Empty>
              )}
              <Pager next={query.isPlaceholderData ? undefined : nextCursor} />
            </>
          )}
        </Loaded>
      </div>
    </Page>
  );
}
