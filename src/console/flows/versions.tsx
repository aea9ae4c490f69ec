import { Button, Modal, NativeSelect } from '@mantine/core';
import { type ReactNode, useState } from 'react';
import { Link } from 'wouter';
import type { Version, VersionPage } from '../../api/operating';
import type { FlowSource } from '../../api/responses';
import { useMay } from '../api/caller';
import { request } from '../api/client';
import { RELAXED, useApi, useChange } from '../api/queries';
import { announce } from '../components/confirm';
import { Panel } from '../components/page';
import { Pill } from '../components/pill';
import { Failure, Loaded } from '../components/states';
import { type Column, Table } from '../components/table';
import { Clock } from '../components/time';
import { path, to, withQuery } from '../navigation';
import { TextDifference } from './text-difference';

const FIRST_SHOWN = 5;
const LARGEST_PAGE = 1000;

const short = (version: string): string => version.slice(0, 8);

interface Comparison {
  version: Version;
  /** The one before it, if that is kept. */
  previous: Version | undefined;
}

export function Versions({ flow }: { flow: FlowSource }): ReactNode {
  const [shown, setShown] = useState(FIRST_SHOWN);
  const [comparison, setComparison] = useState<Comparison>();
  // One more than is shown, to compare the last with.
  const route = withQuery(path`/v1/flows/${flow.name}/versions`, { limit: String(shown + 1) });
  const query = useApi<VersionPage>(route, { every: RELAXED, keep: true });
  const all = query.data?.versions ?? [];
  const close = (): void => setComparison(undefined);
  const columns: Column<Version>[] = [
    { name: 'Version', is: 'tight', cell: ({ version }) => <code title={version}>{short(version)}</code> },
    { name: 'Saved', is: 'tight extra', cell: ({ createdAt }) => <Clock time={createdAt} /> },
    { name: 'By', cell: (version) => <Origin {...version} /> },
    {
      name: 'Changes',
      is: 'tight',
      cell: (version) => (
        <Button
          variant="default"
          size="xs"
          aria-label={`Compare version ${short(version.version)}`}
          onClick={() => setComparison({ version, previous: all[all.indexOf(version) + 1] })}
        >
          Compare
        </Button>
      ),
    },
  ];
  return (
    <Panel title="Versions" flush aside={<Link href={to.activity({ flow: flow.name })}>Who did what</Link>}>
      <Loaded query={query}>
        {() => (
          <Table
            name="Versions"
            rows={all.slice(0, shown)}
            keyOf={({ version }) => version}
            columns={columns}
          />
        )}
      </Loaded>
      {all.length > shown && shown < LARGEST_PAGE - 1 && (
        <div className="pager">
          <Button variant="default" size="xs" onClick={() => setShown(Math.min(shown * 5, LARGEST_PAGE - 1))}>
            Show older versions
          </Button>
        </div>
      )}
      <Modal
        opened={Boolean(comparison)}
        onClose={close}
        title={`Version ${short(comparison?.version.version ?? '')}`}
        size={900}
      >
        {comparison && <Compared {...comparison} flow={flow} onRestored={close} />}
      </Modal>
    </Panel>
  );
}

function Origin({ author, file, restoredFrom, live }: Version): ReactNode {
  return (
    <span className="row">
      {file ? <code>{file}</code> : (author ?? <span className="muted">Not signed in</span>)}
      {restoredFrom && <span className="muted">restored from version {short(restoredFrom)}</span>}
      {live && <Pill tone="green">live</Pill>}
    </span>
  );
}

function Compared(props: Comparison & { flow: FlowSource; onRestored: () => void }): ReactNode {
  const { flow, version, previous, onRestored } = props;
  const may = useMay(flow.name);
  const isLive = version.version === flow.version;
  const bases = [
    ...(isLive ? [] : [{ value: flow.version, label: 'The live version: what a restore would change' }]),
    ...(previous ? [{ value: previous.version, label: 'The version before it: what it changed' }] : []),
  ];
  const [chosen, setChosen] = useState<string>();
  const base = (bases.find(({ value }) => value === chosen) ?? bases[0])?.value;
  const routeOf = (id: string): string => path`/v1/flows/${flow.name}/versions/${id}`;
  const before = useApi<FlowSource>(routeOf(base ?? version.version));
  const after = useApi<FlowSource>(routeOf(version.version));
  const restore = useChange(
    () => request('POST', `${routeOf(version.version)}/restore`),
    () => {
      announce(`Restored version ${short(version.version)} of ${flow.name}`);
      onRestored();
    },
  );
  return (
    <div className="stack">
      {base === undefined ? (
        <p className="muted">No earlier version is kept.</p>
      ) : (
        <NativeSelect
          label="Compared with"
          data={bases}
          value={base}
          onChange={(event) => setChosen(event.target.value)}
        />
      )}
      <Loaded query={before}>
        {(old) => (
          <Loaded query={after}>
            {({ source }) => <TextDifference before={base === undefined ? '' : old.source} after={source} />}
          </Loaded>
        )}
      </Loaded>
      <Failure error={restore.error} />
      {!isLive && may('editFlows') && (
        <div className="row end">
          <span className="muted">It goes live at once, as a new version.</span>
          <Button loading={restore.isPending} onClick={() => restore.mutate()}>
            Restore
          </Button>
        </div>
      )}
    </div>
  );
}
