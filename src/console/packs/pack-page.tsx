import type { ReactNode } from 'react';
import { Link } from 'wouter';
import type { Pack } from '../../api/responses';
import { RELAXED, useApi } from '../api/queries';
import { Page, Panel } from '../components/page';
import { LabelTags, Status, Tags } from '../components/pill';
import { Loaded } from '../components/states';
import { Table } from '../components/table';
import { Ago } from '../components/time';
import { path, to } from '../navigation';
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
      <Loaded query={query}>
        {({ name, commands, events }) => (
          <>
            <div className="columns">
              <Panel title="Commands" flush>
                {commands ? (
                  <Table
                    name="Commands"
                    rows={commands}
                    keyOf={(command) => command.name}
                    columns={[
                      { name: 'Command', cell: (command) => <code>{command.name}</code> },
                      { name: 'Results', cell: (command) => <Tags tags={command.events} /> },
                    ]}
                  />
                ) : (
                  NONE
                )}
              </Panel>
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
