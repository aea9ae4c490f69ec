import { useQuery } from '@tanstack/react-query';
import type { ReactNode } from 'react';
import { Link } from 'wouter';
import type { Question } from '../../api/operating';
import type { Action, FlowSource, Run, Waiting } from '../../api/responses';
import { readResponse, request } from '../api/client';
import { LIVE, useApi, useFlows } from '../api/queries';
import { Panel } from '../components/page';
import { Notice } from '../components/states';
import { Ago, Clock, Countdown } from '../components/time';
import { clip } from '../components/values';
import { LOOKS } from '../diagram/looks';
import { path, to } from '../navigation';
import { absenceOf, isSameCommand, useStranded } from '../packs/stranded';
import { AnswerForm } from '../questions/answer-form';
import { AnswerButton, SendButton } from './by-hand';

const STATEMENTS = {
  event: 'catch',
  command: 'command',
  child: 'chain',
  timer: 'timeout',
  expiry: 'do',
  question: 'ask',
} as const;

export function placeOf({ line, step, pass }: Pick<Waiting, 'line' | 'step' | 'pass'>): string {
  return [line === undefined ? step && `step ${step}` : `line ${line}`, pass].filter(Boolean).join(', ');
}

export function Waits({ run }: { run: Run }): ReactNode {
  const { id, flow, waitingFor, status, concurrencyKey } = run;
  const nodes = useApi<FlowSource>(path`/v1/runs/${id}/source`).data?.graph.nodes;
  const testsOf = (wait: Waiting): string | undefined =>
    nodes?.find(({ type, node }) => type === 'catch' && node === wait.node)?.detail;
  return (
    <Panel title="Waiting for" tone="amber" flush>
      {waitingFor.length > 0 ? (
        <ul className="list">
          {waitingFor.map((wait, index) => (
            <Wait
              key={wait.actionId ?? wait.questionId ?? `${index} ${wait.description}`}
              wait={wait}
              tests={testsOf(wait)}
              wanted={catchOf(run, wait)}
            />
          ))}
        </ul>
      ) : (
        <p className="panel-body">
          {status === 'queued' ? (
            <Turn flow={flow} concurrencyKey={concurrencyKey} />
          ) : (
            'A worker, to take its next step.'
          )}
        </p>
      )}
    </Panel>
  );
}

function Turn({ flow, concurrencyKey }: Pick<Run, 'flow' | 'concurrencyKey'>): ReactNode {
  const isPaused = useFlows().data?.flows.some(({ name, paused }) => name === flow && paused);
  if (isPaused)
    return (
      <span>
        The end of a pause: <Link href={to.flow(flow)}>its flow</Link> is paused.
      </span>
    );
  return concurrencyKey
    ? `Its turn under the concurrency key "${concurrencyKey}".`
    : "Its turn, under its flow's concurrency or throttle.";
}

type Catch = Run['catches'][number];

/** Passes that run side by side wait on one line, and only the values in their descriptions tell them apart. */
function catchOf({ catches }: Run, { type, line, description }: Waiting): Catch | undefined {
  if (type !== 'event') return undefined;
  const onLine = catches.filter((each) => each.line === line);
  const isDescribed = ({ match }: Catch): boolean =>
    match.every(([key, text]) => description.includes(`${key} = ${JSON.stringify(text)}`));
  return onLine.length === 1 ? onLine[0] : onLine.find(isDescribed);
}

interface WaitProps {
  wait: Waiting;
  tests: string | undefined;
  wanted: Catch | undefined;
}

function Wait({ wait, tests, wanted }: WaitProps): ReactNode {
  const { type, description, problem, until, actionId, childId, questionId } = wait;
  const [Icon] = LOOKS[STATEMENTS[type]];
  // The run's own values say more than the templates that gave them.
  const [, title = description, values = tests] =
    (type === 'event' && /^(.*?) with (.*)$/s.exec(description)) || [];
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
        </div>
        {problem && <Notice tone="red">{problem}</Notice>}
        {actionId && <Progress actionId={actionId} isExplained={problem !== undefined} />}
        {questionId && <OpenQuestion id={questionId} />}
        <div className="row by-hand">{wanted && <SendButton wanted={wanted} />}</div>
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

function OpenQuestion({ id }: { id: string }): ReactNode {
  // It never changes, and reading it again with the rest of the page after its answer would give a 404.
  const { data } = useQuery({
    queryKey: ['question', id],
    queryFn: async () =>
      readResponse(await (await request('GET', path`/v1/questions/${id}`)).text()) as Question,
    staleTime: Infinity,
  });
  return data && <AnswerForm question={data} />;
}

function Progress({ actionId, isExplained }: { actionId: string; isExplained: boolean }): ReactNode {
  const { data: action } = useApi<Action>(path`/v1/actions/${actionId}`, { every: 2 * LIVE });
  const stranded = useStranded().find((queue) => action?.state === 'NEW' && isSameCommand(queue, action));
  const latest = action?.states.at(-1);
  if (!action || (latest?.value !== 'NEW' && latest?.value !== 'PENDING')) return null;
  return (
    <>
      {stranded && !isExplained && (
        <Notice tone="red">
          {absenceOf(stranded)} See the <Link href={to.packs}>packs</Link>.
        </Notice>
      )}
      <div className="row by-hand">
        <AnswerButton action={action} />
        <span className="muted small">
          {latest.value === 'NEW' ? 'Not yet taken; queued' : 'A pack took it'} <Ago time={latest.time} />
        </span>
      </div>
    </>
  );
}
