import type { ReactNode } from 'react';
import { Link } from 'wouter';
import type { Explanation, Unstarted, Unwoken } from '../../api/responses';
import { Panel } from '../components/page';
import { Pill } from '../components/pill';
import { to } from '../navigation';
import { RunLink } from '../runs/run-table';
import { Why } from './reason';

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
        <details className="fold">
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

const NEAREST = 3;

/** The server puts the nearest miss first. */
export function NotWoken({ notWoken, waiting = notWoken.length }: Explanation): ReactNode {
  if (notWoken.length === 0) return null;
  const further = notWoken.slice(NEAREST);
  const aside = (
    <span className="muted small">{waiting > 1 && `The nearest of ${waiting.toLocaleString()} first`}</span>
  );
  return (
    <Panel title="Waiting runs that it did not wake" flush aside={aside}>
      <MissedWaits waits={notWoken.slice(0, NEAREST)} />
      {further.length > 0 && (
        <details className="fold">
          <summary className="muted">{further.length} more</summary>
          <MissedWaits waits={further} />
        </details>
      )}
    </Panel>
  );
}

function MissedWaits({ waits }: { waits: Unwoken[] }): ReactNode {
  return (
    <ul className="list">
      {waits.map(({ runId, flow, title, line, reason }, index) => (
        <li key={index}>
          <div className="grow">
            <RunLink id={runId} flow={flow} title={title} />
            <Why {...reason} />
          </div>
          <span className="muted small">line {line}</span>
        </li>
      ))}
    </ul>
  );
}
