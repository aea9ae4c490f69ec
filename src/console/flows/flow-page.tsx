import { Button } from '@mantine/core';
import { Trash2, Undo2 } from 'lucide-react';
import type { ReactNode } from 'react';
import { Link } from 'wouter';
import type { FlowSource, RunPage } from '../../api/responses';
import { request } from '../api/client';
import { isPassing, RELAXED, useApi, useFlows } from '../api/queries';
import { announce, Destructive } from '../components/confirm';
import { Page, Panel } from '../components/page';
import { Pill } from '../components/pill';
import { Failure, Loaded } from '../components/states';
import { Ago } from '../components/time';
import { clip } from '../components/values';
import { navigate, path, to, useUrlQuery, withQuery } from '../navigation';
import { RunTable } from '../runs/run-table';
import { useDraft } from './draft';
import { EXAMPLES, STARTER } from './examples';
import { SaveButton } from './save-button';
import { StartButton } from './start-button';
import { Workbench } from './workbench';

const PARENT: [string, string] = ['flows', to.flows];

export function NewFlowPage(): ReactNode {
  const example = useUrlQuery().get('example') ?? '';
  const original = EXAMPLES.get(example) ?? STARTER;
  const [draft, keep] = useDraft(`new:${example}`);
  const text = draft?.text ?? original;
  return (
    <Page
      title="New flow"
      parent={PARENT}
      about="The server checks it as you type. It goes live when you save it."
      actions={
        <>
          {draft && <Discard onClick={() => keep(undefined)} />}
          <SaveButton text={text} isChanged onSaved={() => keep(undefined)} />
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
  const { name, version } = flow;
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
          <Pill>{flow.kind === 'steps' ? 'step flow' : 'script flow'}</Pill>
          {isChanged && <Pill tone="amber">unsaved changes</Pill>}
        </>
      }
      about={
        <>
          {description && <span>{clip(description, 300)}</span>}
          <span>
            Saved <Ago time={flow.createdAt} />
          </span>
        </>
      }
      actions={
        <>
          {isChanged && <Discard onClick={() => keep(undefined)} />}
          <Destructive
            icon={Trash2}
            verb="Delete"
            title="Delete this flow?"
            act={() => request('DELETE', path`/v1/flows/${name}`)}
            onDone={deleted}
          >
            No event will start <strong>{name}</strong> any more. Runs under way go on to their end.
          </Destructive>
          {flow.kind === 'script' && <StartButton name={name} hasUnsavedChanges={isChanged} />}
          <SaveButton
            text={text}
            isChanged={isChanged}
            editing={{ name, base }}
            onSaved={() => keep(undefined)}
          />
        </>
      }
    >
      {error && !isPassing(error) && <Failure error={error} />}
      <Workbench
        text={text}
        savedGraph={flow.graph}
        onChange={(next) => keep(next === original ? undefined : { text: next, base })}
      />
      <LatestRuns flow={name} />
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

function LatestRuns({ flow }: { flow: string }): ReactNode {
  const query = useApi<RunPage>(withQuery('/v1/runs', { flow, limit: '5' }), { every: RELAXED });
  return (
    <Panel title="Latest runs" flush aside={<Link href={to.runs({ flow })}>See all</Link>}>
      <Loaded query={query}>
        {({ runs }) =>
          runs.length > 0 ? (
            <RunTable name="Latest runs" runs={runs} />
          ) : (
            <p className="panel-body muted">It has not run yet.</p>
          )
        }
      </Loaded>
    </Panel>
  );
}
