import { Button } from '@mantine/core';
import { Trash2, Undo2 } from 'lucide-react';
import type { ReactNode } from 'react';
import { Link } from 'wouter';
import type { FlowSource, RunPage } from '../../api/responses';
import { useCaller, useMay } from '../api/caller';
import { request } from '../api/client';
import { isPassing, RELAXED, useApi, useFlows } from '../api/queries';
import { announce, Destructive } from '../components/confirm';
import { Page, Panel } from '../components/page';
import { Pill } from '../components/pill';
import { Failure, Loaded } from '../components/states';
import { Ago, Clock } from '../components/time';
import { clip } from '../components/values';
import { RunCharts } from '../home/run-charts';
import { navigate, path, to, useUrlQuery, withQuery } from '../navigation';
import { RunTable } from '../runs/run-table';
import { BacktestButton } from './backtest/backtest-button';
import { useDraft } from './draft';
import { EXAMPLES, STARTER } from './examples';
import { FlowNotices, useTriggerErrors } from './flow-notices';
import { PauseButton } from './pause-button';
import { SaveButton } from './save-button';
import { StartButton } from './start-button';
import { Versions } from './versions';
import { Workbench } from './workbench';

const PARENT: [string, string] = ['flows', to.flows];

export function NewFlowPage(): ReactNode {
  const may = useMay();
  const example = useUrlQuery().get('example') ?? '';
  const original = EXAMPLES.get(example) ?? STARTER;
  const [draft, keep] = useDraft(`new:${example}`);
  const text = draft?.text ?? original;
  return (
    <Page
      title="New flow"
      parent={PARENT}
      about={
        <>
          <span>The server checks it as you type. It goes live when you save it.</span>
          <CannotSave />
        </>
      }
      actions={
        <>
          {draft && <Discard onClick={() => keep(undefined)} />}
          <BacktestButton text={text} />
          {may('editFlows') && <SaveButton text={text} isChanged onSaved={() => keep(undefined)} />}
        </>
      }
    >
      <Workbench
        text={text}
        onChange={(next) => keep(next === original ? undefined : { text: next, base: undefined })}
      />
    </Page>
  );
}

export function FlowPage({ id: name }: { id: string }): ReactNode {
  const query = useApi<FlowSource>(path`/v1/flows/${name}/source`, { every: RELAXED });
  if (query.data) return <SavedFlow flow={query.data} error={query.error} />;
  return (
    <Page title={name} parent={PARENT}>
      <Loaded query={query}>{() => null}</Loaded>
    </Page>
  );
}

function SavedFlow({ flow, error }: { flow: FlowSource; error: Error | null }): ReactNode {
  const { name, version, nextTimes = [] } = flow;
  const may = useMay(name);
  const triggerErrors = useTriggerErrors(flow);
  const isTriggerFailing = triggerErrors.length > 0;
  const original = flow.source.replace(/\r\n?/g, '\n');
  const [draft, keep] = useDraft(`flow:${name}`);
  const text = draft?.text ?? original;
  const isChanged = text !== original;
  const base = draft?.base ?? version;
  const description = useFlows().data?.flows.find((each) => each.name === name)?.description;
  const deleted = (): void => {
    keep(undefined);
    announce(`Deleted ${name}`);
    navigate(to.flows);
  };
  return (
    <Page
      title={name}
      parent={PARENT}
      badge={
        <>
          <Pill>{flow.kind === 'steps' ? 'step flow' : `script flow, edition ${flow.edition ?? 1}`}</Pill>
          {flow.paused && <Pill tone="amber">paused</Pill>}
          {isChanged && <Pill tone="amber">unsaved changes</Pill>}
        </>
      }
      about={
        <>
          {description && <span>{clip(description, 300)}</span>}
          <span>
            Saved <Ago time={flow.createdAt} />
            {flow.author && ` by ${flow.author}`}
          </span>
          <CannotSave />
        </>
      }
      actions={
        <>
          {isChanged && <Discard onClick={() => keep(undefined)} />}
          {may('editFlows') && (
            <Destructive
              icon={Trash2}
              verb="Delete"
              title="Delete this flow?"
              act={() => request('DELETE', path`/v1/flows/${name}`)}
              onDone={deleted}
            >
              No event will start <strong>{name}</strong> any more. Runs under way go on to their end.
            </Destructive>
          )}
          {may('pause') && <PauseButton flow={flow} />}
          {may('start') && <StartButton flow={flow} hasUnsavedChanges={isChanged} />}
          <BacktestButton text={text} />
          {may('editFlows') && (
            <SaveButton
              text={text}
              isChanged={isChanged}
              editing={{ name, base }}
              onSaved={() => keep(undefined)}
            />
          )}
        </>
      }
    >
      {error && !isPassing(error) && <Failure error={error} />}
      <FlowNotices flow={flow} triggerErrors={triggerErrors} />
      {nextTimes.length > 0 && <NextTimes times={nextTimes} />}
      <Workbench
        text={text}
        savedGraph={flow.graph}
        isTriggerFailing={isTriggerFailing && !isChanged}
        onChange={(next) => keep(next === original ? undefined : { text: next, base })}
      />
      <LatestRuns flow={name} isTriggerFailing={isTriggerFailing} />
      <RunCharts flow={name} />
      <Versions flow={flow} />
    </Page>
  );
}

/** It need not ask: the editor's undo brings the text back. */
function Discard({ onClick }: { onClick: () => void }): ReactNode {
  return (
    <Button variant="default" leftSection={<Undo2 size={15} />} onClick={onClick}>
      Revert
    </Button>
  );
}

function CannotSave(): ReactNode {
  return (
    useCaller()?.may.includes('editFlows') === false && (
      <span>You may try changes here, but not save them.</span>
    )
  );
}

function NextTimes({ times }: { times: string[] }): ReactNode {
  return (
    <p className="row">
      <span className="muted">Next scheduled</span>
      {times.map((time, index) => (
        <Pill key={index}>
          <Clock time={time} />
        </Pill>
      ))}
    </p>
  );
}

function LatestRuns({ flow, isTriggerFailing }: { flow: string; isTriggerFailing: boolean }): ReactNode {
  const query = useApi<RunPage>(withQuery('/v1/runs', { flow, limit: '5' }), { every: RELAXED });
  return (
    <Panel title="Latest runs" flush aside={<Link href={to.runs({ flow })}>See all</Link>}>
      <Loaded query={query}>
        {({ runs }) =>
          runs.length > 0 ? (
            <RunTable name="Latest runs" runs={runs} />
          ) : (
            <p className="panel-body muted">
              {isTriggerFailing ? 'No run has started, since its trigger fails.' : 'It has not run yet.'}
            </p>
          )
        }
      </Loaded>
    </Panel>
  );
}
