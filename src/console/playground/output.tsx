import { type ReactNode, useEffect, useRef } from 'react';
import { Link } from 'wouter';
import type { EventPage, LoggedEvent, RunPage } from '../../api/responses';
import { LIVE, useApi, useFlows } from '../api/queries';
import { Panel } from '../components/page';
import { Loaded } from '../components/states';
import { Clock } from '../components/time';
import { EXAMPLES } from '../flows/examples';
import { to } from '../navigation';
import { RunList } from '../runs/run-table';

/** What flows have printed: the Console pack's results carry each message. */
export function Output(): ReactNode {
  const query = useApi<EventPage>('/v1/events?packName=Console&name=Printed', { every: LIVE / 2 });
  const screen = useRef<HTMLDivElement>(null);
  const newest = query.data?.events[0]?.id;
  useEffect(() => {
    screen.current?.scrollTo({ top: screen.current.scrollHeight });
  }, [newest]);
  return (
    <Panel title="Printed" flush>
      <Loaded query={query}>
        {({ events }) => (
          <div className="screen mono" ref={screen} role="log" aria-label="Printed messages" tabIndex={0}>
            {events.length === 0 && <p className="faint">What flows send to Console.Print shows here.</p>}
            {events.toReversed().map((event) => (
              <p key={event.id}>
                <Clock time={event.receivedAt} />
                <span>{messageOf(event) ?? <Link href={to.event(event.id)}>Open this message</Link>}</span>
              </p>
            ))}
          </div>
        )}
      </Loaded>
    </Panel>
  );
}

/** A list of events leaves out large payloads. */
function messageOf({ payload }: LoggedEvent): string | undefined {
  const message = payload instanceof Map ? payload.get('message') : undefined;
  return typeof message === 'string' ? message : undefined;
}

export function LatestRuns(): ReactNode {
  const query = useApi<RunPage>('/v1/runs?limit=4', { every: LIVE });
  const flows = useFlows().data?.flows;
  const unsaved = [...EXAMPLES.keys()].filter((example) => flows?.every(({ name }) => name !== example));
  return (
    <Panel title="Latest runs" flush aside={<Link href={to.runs()}>See all</Link>}>
      <Loaded query={query}>
        {({ runs }) =>
          runs.length > 0 ? <RunList runs={runs} /> : <p className="panel-body muted">None yet.</p>
        }
      </Loaded>
      {unsaved.length > 0 && (
        <p className="row examples muted small">
          Save an example to play:
          {unsaved.map((name) => (
            <Link key={name} href={to.newFlow(name)}>
              {name}
            </Link>
          ))}
        </p>
      )}
    </Panel>
  );
}
