import type { ReactNode } from 'react';
import { Link } from 'wouter';
import type { Pack } from '../../api/responses';
import { RELAXED, useApi } from '../api/queries';
import { Page, Panel } from '../components/page';
import { LabelTags, Status, Tags } from '../components/pill';
import { Loaded, Notice } from '../components/states';
import { Ago } from '../components/time';
import { path, to } from '../navigation';
import { Commands } from './commands';
import { QueuedActions } from './queued-actions';

const NONE = <p className="panel-body muted">It declares none.</p>;

export function PackPage({ id }: { id: string }): ReactNode {
  const query = useApi<Pack>(path`/v1/packs/${id}`, { every: RELAXED });
  const pack = query.data;
  return (
    <Page
      title={pack?.name ?? id}
      parent={['packs', to.packs]}
      badge={pack && <Status status={pack.status} />}
      about={
        pack && (
          <>
            <span>
              Last seen <Ago time={pack.lastSeen} />
            </span>
            <LabelTags labels={pack.labels} />
          </>
        )
      }
    >
      {pack?.reason && (
        <Notice tone="red" title="It says that it cannot work">
          {pack.reason}
        </Notice>
      )}
      <Loaded query={query}>
        {({ name, commands, events }) => (
          <>
            <div className="columns">
              <Commands commands={commands ?? []} />
              <Panel
                title="Events"
                flush={!events}
                aside={<Link href={to.events({ pack: name })}>See the latest</Link>}
              >
                {events ? <Tags tags={events.map((event) => event.name)} /> : NONE}
              </Panel>
            </div>
            <Panel title={`Queued for packs named ${name}`} flush>
              <QueuedActions packName={name} />
            </Panel>
          </>
        )}
      </Loaded>
    </Page>
  );
}
