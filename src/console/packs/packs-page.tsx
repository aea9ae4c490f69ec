import { Boxes, Unplug } from 'lucide-react';
import type { ReactNode } from 'react';
import { Link } from 'wouter';
import type { Pack } from '../../api/responses';
import { usePacks, useQueues } from '../api/queries';
import { Page, Panel } from '../components/page';
import { LabelTags, Pill, Status } from '../components/pill';
import { Empty, Loaded } from '../components/states';
import { type Column, Table } from '../components/table';
import { Ago } from '../components/time';
import { clip } from '../components/values';
import { to, useUrlQuery } from '../navigation';
import { QueuedActions } from './queued-actions';
import { absenceOf, keyOfCommand, useStranded } from './stranded';
import { TakenActions } from './taken-actions';

export function PacksPage(): ReactNode {
  const query = usePacks();
  const queues = useQueues().data?.queues ?? [];
  const opened = useUrlQuery().get('queue');
  const queued = ({ id }: Pack): ReactNode => {
    const count = queues.reduce((sum, { packs, length }) => sum + (packs.includes(id) ? length : 0), 0);
    return count > 0 ? (
      <Pill tone="amber">{count.toLocaleString()}</Pill>
    ) : (
      <span className="pill muted">0</span>
    );
  };
  const columns: Column<Pack>[] = [
    {
      name: 'Pack',
      cell: ({ id, name, labels, reason }) => (
        <span className="row">
          <Link className="name" href={to.pack(id)}>
            {name}
          </Link>
          <LabelTags labels={labels} />
          {reason && <span className="muted small">{clip(reason, 200)}</span>}
        </span>
      ),
    },
    { name: 'Status', is: 'tight', cell: ({ status }) => <Status status={status} /> },
    { name: 'Last seen', is: 'tight muted extra', cell: ({ lastSeen }) => <Ago time={lastSeen} /> },
    { name: 'Queued', is: 'tight number', cell: queued },
  ];
  return (
    <Page title="Packs" about="The services that post events and take commands.">
      <Stranded />
      {opened && (
        <Panel title={`Queued for ${opened}`} flush aside={<Link href={to.packs}>Hide</Link>}>
          <QueuedActions packName={opened} />
        </Panel>
      )}
      <div className="panel">
        <Loaded query={query}>
          {({ packs }) =>
            packs.length > 0 ? (
              <Table name="Packs" rows={packs} keyOf={({ id }) => id} columns={columns} />
            ) : (
              <Empty icon={Boxes} title="No packs yet">
                A pack registers itself when it starts. Turn on built-in ones with{' '}
                <code>CATCHFLOW_PACKS</code>.
              </Empty>
            )
          }
        </Loaded>
      </div>
      <TakenActions />
    </Page>
  );
}

function Stranded(): ReactNode {
  const queues = useStranded();
  const { href } = useUrlQuery();
  if (queues.length === 0) return null;
  return (
    <Panel title="Waiting for a pack that is not there" tone="red" flush>
      <ul className="list">
        {queues.map((queue) => (
          <li key={keyOfCommand(queue)}>
            <span className="disc" data-tone="red">
              <Unplug size={14} />
            </span>
            <div className="grow">
              <strong>
                {queue.packName}.{queue.command}
              </strong>
              <p className="muted">{absenceOf(queue)}</p>
            </div>
            <div className="deadline">
              <Link href={href({ queue: queue.packName })}>{queue.length.toLocaleString()} queued</Link>
              <p className="muted small">
                first <Ago time={queue.oldestAt} />
              </p>
            </div>
          </li>
        ))}
      </ul>
    </Panel>
  );
}
