import './runs.css';
import { Button } from '@mantine/core';
import { Ban, ExternalLink } from 'lucide-react';
import { type ReactNode, useMemo, useState } from 'react';
import { Link } from 'wouter';
import type { FlowSource, Run } from '../../api/responses';
import type { JsonValue } from '../../template/json';
import { request } from '../api/client';
import { LIVE, useApi } from '../api/queries';
import { announce, Destructive } from '../components/confirm';
import { oneLine } from '../components/json-text';
import { Facts, Page, Panel } from '../components/page';
import { Pill, Status } from '../components/pill';
import { Loaded, Notice } from '../components/states';
import { Ago, Elapsed } from '../components/time';
import { clip, JsonView, LONGEST_SHOWN } from '../components/values';
import { Diagram } from '../diagram/diagram';
import { marksOf } from '../diagram/marks';
import { Editor } from '../editor/editor';
import { path, to, useUrlQuery } from '../navigation';
import { RunList } from './run-table';
import { Timeline } from './timeline';
import { Waits } from './waits';

const PARENT: [string, string] = ['runs', to.runs()];
const isLive = ({ endedAt }: { endedAt?: string }): boolean => endedAt === undefined;

export function RunPage({ id }: { id: string }): ReactNode {
  const [isOver, setOver] = useState(false);
  const query = useApi<Run>(path`/v1/runs/${id}`, { every: !isOver && LIVE });
  const run = query.data;
  if (!run) {
    return (
      <Page title="Run" parent={PARENT}>
        <Loaded query={query}>{() => null}</Loaded>
      </Page>
    );
  }
  // A cancelled run's children end a moment after it.
  if (!isOver && ![run, ...run.children].some(isLive)) setOver(true);

  return (
    <Page
      title={run.flow}
      parent={PARENT}
      badge={
        <span className="row" role="status" aria-label="Status">
          <Status status={run.status} />
          {run.result !== undefined && <Pill>{run.result}</Pill>}
        </span>
      }
      about={<Origin run={run} />}
      actions={<Actions run={run} />}
    >
      {run.error !== undefined && (
        <Notice tone={run.status === 'failed' ? 'red' : 'gray'}>{clip(run.error, LONGEST_SHOWN)}</Notice>
      )}
      <div className="columns run">
        <div className="stack">
          {isLive(run) && <Waits run={run} />}
          <Timeline run={run} />
          <Values run={run} />
          {run.children.length > 0 && (
            <Panel title="Children" flush aside={<Link href={to.runs({ parent: run.id })}>See all</Link>}>
              <RunList runs={run.children} />
            </Panel>
          )}
        </div>
        <Position run={run} />
      </div>
    </Page>
  );
}

function Origin({ run: { id, trigger, parent, createdAt, endedAt } }: { run: Run }): ReactNode {
  const cause = trigger && (
    <Link href={to.event(trigger.eventId)}>
      {trigger.packName}.{trigger.name}
    </Link>
  );
  return (
    <>
      <span>
        Started <Ago time={createdAt} /> by{' '}
        {parent ? <Link href={to.run(parent)}>its parent run</Link> : (cause ?? 'the API')}
      </span>
      {endedAt && (
        <span>
          Took <Elapsed from={createdAt} until={endedAt} />
        </span>
      )}
      <code>{id}</code>
    </>
  );
}

function Actions({ run }: { run: Run }): ReactNode {
  const temporal = run.links.find(({ rel }) => rel === 'temporal');
  return (
    <>
      {temporal && (
        <Button
          component="a"
          href={temporal.href}
          target="_blank"
          rel="noreferrer"
          variant="default"
          rightSection={<ExternalLink size={14} />}
        >
          Open in Temporal
        </Button>
      )}
      {isLive(run) && (
        <Destructive
          icon={Ban}
          verb="Cancel run"
          title="Cancel this run?"
          act={() => request('POST', path`/v1/runs/${run.id}/cancel`)}
          onDone={() => announce('The run is being cancelled')}
        >
          Its children are cancelled too, and the commands that no pack has taken are withdrawn. It cannot be
          resumed.
        </Destructive>
      )}
    </>
  );
}

const textOf = (value: JsonValue): string =>
  typeof value === 'string' ? clip(value, LONGEST_SHOWN) : oneLine(value, LONGEST_SHOWN);

function Values({ run: { context, input = null, output = null } }: { run: Run }): ReactNode {
  const entries = Object.entries(context);
  return (
    <>
      <Panel title="Context">
        {entries.length > 0 ? (
          <Facts code rows={entries.map(([name, value]) => [name, textOf(value)])} />
        ) : (
          <p className="muted">The run has set none.</p>
        )}
      </Panel>
      {Object.entries({ Input: input, Output: output }).map(
        ([name, value]) =>
          value !== null && (
            <Panel key={name} title={name}>
              <JsonView name={name} value={value} />
            </Panel>
          ),
      )}
    </>
  );
}

/** Shows the version that the run began with, which need not be the live one. */
function Position({ run }: { run: Run }): ReactNode {
  const query = useApi<FlowSource>(path`/v1/runs/${run.id}/source`);
  const { get, href } = useUrlQuery();
  const view = get('view');
  const line = run.waitingFor[0]?.line ?? run.history.findLast((entry) => entry.line)?.line;
  const cursor = useMemo(() => (line === undefined ? undefined : { line }), [line]);
  const aside = (
    <>
      <Link href={to.flow(run.flow)}>Edit the flow</Link>
      <div className="tabs" role="group" aria-label="View">
        {[undefined, 'source'].map((each) => (
          <Link key={each ?? ''} href={href({ view: each })} aria-current={each === view || undefined}>
            {each ?? 'diagram'}
          </Link>
        ))}
      </div>
    </>
  );
  return (
    <Panel title="Position" flush aside={aside}>
      <div className="work-area">
        <Loaded query={query}>
          {({ graph, source }) =>
            view === 'source' ? (
              <Editor text={source} cursor={cursor} />
            ) : (
              <Diagram graph={graph} marks={marksOf(graph, run)} />
            )
          }
        </Loaded>
      </div>
    </Panel>
  );
}
