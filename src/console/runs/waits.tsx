import type { ReactNode } from 'react';
import { Link } from 'wouter';
import type { Action, FlowSource, Run, Waiting } from '../../api/responses';
import { LIVE, useApi } from '../api/queries';
import { Panel } from '../components/page';
import { Notice } from '../components/states';
import { Ago, Clock, Countdown } from '../components/time';
import { clip } from '../components/values';
import { LOOKS } from '../diagram/looks';
import { path, to } from '../navigation';
import { absenceOf, isSameCommand, useStranded } from '../packs/stranded';

const STATEMENTS = {
  event: 'catch',
  command: 'command',
  child: 'chain',
  timer: 'timeout',
  expiry: 'do',
  question: 'ask',
} as const;

export function placeOf({ line, step }: { line?: number; step?: string }): string | undefined {
  return line === undefined ? step && `step ${step}` : `line ${line}`;
}

export function Waits({ run: { id, waitingFor, status, concurrencyKey } }: { run: Run }): ReactNode {
  const nodes = useApi<FlowSource>(path`/v1/runs/${id}/source`).data?.graph.nodes;
  const testsOf = (wait: Waiting): string | undefined =>
    nodes?.find(({ type, node }) => type === 'catch' && node === wait.node)?.detail;
  return (
    <Panel title="Waiting for" tone="amber" flush>
      {waitingFor.length > 0 ? (
        <ul className="list">
          {waitingFor.map((wait, index) => (
            <Wait key={index} wait={wait} tests={testsOf(wait)} />
          ))}
        </ul>
      ) : (
        <p className="panel-body">
          {status === 'queued'
            ? `Its turn: another run holds the concurrency key "${concurrencyKey ?? ''}".`
            : 'A worker, to take its next step.'}
        </p>
      )}
    </Panel>
  );
}

function Wait({ wait, tests }: { wait: Waiting; tests: string | undefined }): ReactNode {
  const { type, description, until, actionId, childId } = wait;
  const [Icon] = LOOKS[STATEMENTS[type]];
  // The run's own values say more than the templates that gave them.
  const [, title = description, values = tests] = /^(.*?) with (.*)$/s.exec(description) ?? [];
  const consoleEvent = /^catch Console\.(\S+)/.exec(description)?.[1];
  return (
    <li>
      <span className="disc" data-tone="amber">
        <Icon size={14} />
      </span>
      <div className="grow">
        <strong>{clip(title, 500)}</strong>
        {values && <code>{clip(values, 500)}</code>}
        <div className="row muted small">
          {placeOf(wait)}
          {childId && <Link href={to.run(childId)}>Open the child</Link>}
          {consoleEvent && (
            <Link href={to.playground({ event: consoleEvent })}>Send it from the playground</Link>
          )}
        </div>
        {actionId && <Progress key={actionId} actionId={actionId} />}
      </div>
      <div className="deadline">
        {until ? (
          <>
            <strong>
              <Countdown time={until} />
            </strong>
            <div className="muted small">
              until <Clock time={until} />
            </div>
          </>
        ) : (
          <span className="muted small">no deadline</span>
        )}
      </div>
    </li>
  );
}

function Progress({ actionId }: { actionId: string }): ReactNode {
  const { data: action } = useApi<Action>(path`/v1/actions/${actionId}`, { every: 2 * LIVE });
  const stranded = useStranded().find((queue) => action?.state === 'NEW' && isSameCommand(queue, action));
  const latest = action?.states.at(-1);
  if (stranded) {
    return (
      <Notice tone="red">
        {absenceOf(stranded)} See the <Link href={to.packs}>packs</Link>.
      </Notice>
    );
  }
  if (latest?.value !== 'NEW' && latest?.value !== 'PENDING') return null;
  return (
    <p className="muted small">
      {latest.value === 'NEW' ? 'Not yet taken; queued' : 'A pack took it'} <Ago time={latest.time} />
    </p>
  );
}
