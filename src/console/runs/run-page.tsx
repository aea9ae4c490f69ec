import './runs.css';
import { type ReactNode, useMemo, useState } from 'react';
import { Link } from 'wouter';
import type { FlowSource, Run } from '../../api/responses';
import type { JsonValue } from '../../template/json';
import { LIVE, RELAXED, useApi } from '../api/queries';
import { oneLine } from '../components/json-text';
import { Facts, Page, Panel } from '../components/page';
import { Pill, Status } from '../components/pill';
import { Loaded, Notice } from '../components/states';
import { Ago, Clock, Elapsed } from '../components/time';
import { clip, JsonView, LONGEST_SHOWN } from '../components/values';
import { Diagram } from '../diagram/diagram';
import { marksOf } from '../diagram/marks';
import { Editor } from '../editor/editor';
import { path, to, useUrlQuery } from '../navigation';
import { RunActions } from './run-actions';
import { RunList, shortId } from './run-table';
import { Timeline } from './timeline';
import { Waits } from './waits';

const PARENT: [string, string] = ['runs', to.runs()];
const isLive = ({ endedAt }: { endedAt?: string }): boolean => endedAt === undefined;

export function RunPage({ id }: { id: string }): ReactNode {
  const [isOver, setOver] = useState(false);
  // Someone else may retry a run that has ended.
  const query = useApi<Run>(path`/v1/runs/${id}`, { every: isOver ? 4 * RELAXED : LIVE });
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
      title={run.title ?? run.flow}
      parent={PARENT}
      badge={
        <span className="row" role="status" aria-label="Status">
          <Status status={run.status} />
          {run.cleaningUp && <Pill tone="amber">cleaning up</Pill>}
          {run.result !== undefined && <Pill>{run.result}</Pill>}
        </span>
      }
      about={<Origin run={run} />}
      actions={<RunActions run={run} />}
    >
      {run.error !== undefined && (
        <Notice tone={run.status === 'failed' ? 'red' : 'gray'}>{clip(run.error, LONGEST_SHOWN)}</Notice>
      )}
      <Sequel run={run} />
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

function Origin({ run }: { run: Run }): ReactNode {
  const { id, flow, title, createdAt, endedAt } = run;
  return (
    <>
      {title !== undefined && <Link href={to.flow(flow)}>{flow}</Link>}
      <span>
        Started <Ago time={createdAt} /> <Cause {...run} />
      </span>
      {endedAt && (
        <span>
          Ended <Clock time={endedAt} />, after <Elapsed from={createdAt} until={endedAt} />
        </span>
      )}
      <code>{id}</code>
    </>
  );
}

function Cause({ trigger, parent, retryOf, rerunOf }: Run): ReactNode {
  const earlier = retryOf ?? rerunOf;
  if (earlier) {
    return (
      <>
        as a {retryOf ? 'retry' : 'rerun'} of <Link href={to.run(earlier)}>{shortId(earlier)}</Link>
      </>
    );
  }
  if (parent)
    return (
      <>
        by <Link href={to.run(parent)}>its parent run</Link>
      </>
    );
  if (!trigger) return 'by the API';
  return (
    <>
      by <Link href={to.event(trigger.eventId)}>{`${trigger.packName}.${trigger.name}`}</Link>
    </>
  );
}

/** What became of a failure. */
function Sequel({ run: { retriedAs, notRetriable } }: { run: Run }): ReactNode {
  if (!retriedAs) return notRetriable && <Notice tone="gray">{notRetriable}</Notice>;
  return (
    <Notice tone="gray">
      It was retried as <Link href={to.run(retriedAs)}>{shortId(retriedAs)}</Link>.
    </Notice>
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
