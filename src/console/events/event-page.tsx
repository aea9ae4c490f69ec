import { Button } from '@mantine/core';
import { Braces } from 'lucide-react';
import type { ReactNode } from 'react';
import { Link } from 'wouter';
import type { Explanation, LoggedEvent } from '../../api/responses';
import { RELAXED, useApi } from '../api/queries';
import { Page, Panel } from '../components/page';
import { LabelTags, Pill } from '../components/pill';
import { Loaded, Notice } from '../components/states';
import { Clock } from '../components/time';
import { JsonView } from '../components/values';
import { path, to } from '../navigation';
import { topicOf } from './events-page';
import { Effects, NotStarted, NotWoken } from './explanation';

export function EventPage({ id }: { id: string }): ReactNode {
  const query = useApi<LoggedEvent>(path`/v1/events/${id}`);
  const event = query.data;
  // A run that reaches its catch later still gets a fresh event.
  const isFresh = event && query.dataUpdatedAt - Date.parse(event.receivedAt) < 60_000;
  const explanation = useApi<Explanation>(event && path`/v1/events/${id}/explain`, {
    every: isFresh && RELAXED,
  });
  return (
    <Page
      title={event ? topicOf(event) : 'Event'}
      parent={['events', to.events()]}
      badge={event?.kind === 'result' && <Pill>result</Pill>}
      about={
        event && (
          <>
            <span>
              Event {id}, received <Clock time={event.receivedAt} /> from{' '}
              <Link href={to.pack(event.pack.id)}>{event.pack.id}</Link>
            </span>
            <LabelTags labels={event.pack.labels} />
          </>
        )
      }
      actions={
        event && (
          <Button
            component={Link}
            href={to.playground({ against: id })}
            variant="default"
            leftSection={<Braces size={15} />}
          >
            Try a template on it
          </Button>
        )
      }
    >
      {event?.masked && (
        <Notice tone="amber" title="This event was masked">
          It held the value of a secret ({event.masked.join(', ')}), which was replaced before any flow saw
          it.
        </Notice>
      )}
      <Loaded query={query}>
        {({ payload }) => (
          <div className="columns">
            <div className="stack">
              <Loaded query={explanation}>
                {(explained) => (
                  <>
                    <Panel title="What it did" flush>
                      <Effects {...explained} />
                    </Panel>
                    <NotWoken {...explained} />
                    <NotStarted flows={explained.notStarted} />
                  </>
                )}
              </Loaded>
            </div>
            <Panel title="Payload">
              {payload === undefined ? (
                <p className="muted">It has none.</p>
              ) : (
                <JsonView name="Payload" value={payload} />
              )}
            </Panel>
          </div>
        )}
      </Loaded>
    </Page>
  );
}
