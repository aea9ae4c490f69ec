import type { ReactNode } from 'react';
import { Link } from 'wouter';
import type { Explanation, Reason, Unstarted } from '../../api/responses';
import { Facts, Panel } from '../components/page';
import { Pill } from '../components/pill';
import { TextView } from '../components/values';
import { to } from '../navigation';
import { RunLink } from '../runs/run-table';

export function Effects({ started, woke, errors, truncated }: Explanation): ReactNode {
  const runs = [
    ...started.map((run) => ({ ...run, verb: 'started', tone: 'green' as const })),
    ...woke.map((run) => ({ ...run, verb: 'woke', tone: 'blue' as const })),
  ];
  if (runs.length + errors.length === 0) {
    return <p className="panel-body">Nothing. It started no run, and woke none.</p>;
  }
  return (
    <ul className="list">
      {runs.map(({ verb, tone, runId, flow }) => (
        <li key={verb + runId}>
          <Pill tone={tone}>{verb}</Pill>
          <RunLink id={runId} flow={flow} />
        </li>
      ))}
      {errors.map(({ flow, runId, step, message }, index) => (
        <li key={index}>
          <Pill tone="red">error</Pill>
          <div className="grow">
            {runId ? <RunLink id={runId} flow={flow} /> : <FlowLink name={flow} />}
            <p className="muted">
              {step && `Step ${step}: `}
              {message}
            </p>
          </div>
        </li>
      ))}
      {truncated && <li className="muted">It did more than this list can hold.</li>}
    </ul>
  );
}

function FlowLink({ name }: { name: string }): ReactNode {
  return (
    <Link className="name" href={to.flow(name)}>
      {name}
    </Link>
  );
}

/** The flows that listen for this very event come first; the many others are folded away. */
export function NotStarted({ flows }: { flows: Unstarted[] }): ReactNode {
  const isDeaf = ({ reasons }: Unstarted): boolean => reasons.every(({ test }) => test === 'event');
  const listening = flows.filter((flow) => !isDeaf(flow));
  const deaf = flows.filter(isDeaf);
  if (flows.length === 0) return null;
  return (
    <Panel title="Flows that it did not start" flush>
      {listening.length > 0 && <Misses flows={listening} />}
      {deaf.length > 0 && (
        <details className="fold" open={listening.length === 0}>
          <summary className="muted">
            {deaf.length === 1 ? '1 flow does' : `${deaf.length} flows do`} not start on this kind of event
          </summary>
          <Misses flows={deaf} />
        </details>
      )}
    </Panel>
  );
}

function Misses({ flows }: { flows: Unstarted[] }): ReactNode {
  return (
    <ul className="list">
      {flows.map(({ flow, reasons, readCurrentDatastore }) => (
        <li key={flow}>
          <div className="grow">
            <FlowLink name={flow} />
            {reasons.map((reason, index) => (
              <Why key={index} {...reason} />
            ))}
            {readCurrentDatastore && (
              <p className="muted small">This was worked out with today's datastore.</p>
            )}
          </div>
        </li>
      ))}
    </ul>
  );
}

function Why({ step, test, message, template, values = [] }: Reason): ReactNode {
  if (test === 'event') return <p className="muted">{message}</p>;
  return (
    <div className="reason">
      <p>
        <Pill tone={test === 'error' ? 'red' : 'amber'}>{test}</Pill> {step && `Step ${step}: `}
        {template === undefined ? message : 'This condition is false.'}
      </p>
      {template !== undefined && <TextView name="Condition" text={template.trim()} />}
      {values.length > 0 && <Facts code rows={values.map(({ name, value }) => [name, value])} />}
    </div>
  );
}
