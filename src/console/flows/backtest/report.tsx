import { Button, TextInput } from '@mantine/core';
import { type ReactNode, useState } from 'react';
import { Link } from 'wouter';
import type { Act, BacktestReport, Difference, Unanswered } from '../../../api/backtest';
import { Facts } from '../../components/page';
import { Pill, type Tone } from '../../components/pill';
import { Notice } from '../../components/states';
import { Clock } from '../../components/time';
import { clip } from '../../components/values';
import { to } from '../../navigation';
import { counted } from '../counted';

const COUNTS: [key: keyof BacktestReport['runs'], words: string, tone: Tone][] = [
  ['same', 'the same', 'green'],
  ['changed', 'changed', 'amber'],
  ['added', 'added', 'blue'],
  ['removed', 'removed', 'red'],
];

interface Actions {
  isBusy: boolean;
  onSave: (run: { flow: string; runId: string }) => void;
  /** Plays it again, with this result for a command that no real run has sent. */
  onAnswer: (command: string, result: string) => void;
}

export function Report({ report, ...actions }: Actions & { report: BacktestReport }): ReactNode {
  const { since, until, events, flows, runs, differences, unanswered, notes } = report;
  return (
    <section className="stack" aria-label="Report">
      <p role="status">
        Played {counted(events, 'event')} from <Clock time={since} /> to <Clock time={until} /> through{' '}
        {flows.join(', ')}.
      </p>
      <p className="row">
        Runs:
        {COUNTS.map(([key, words, tone]) => (
          <Pill key={key} tone={runs[key] > 0 ? tone : 'gray'}>
            {runs[key].toLocaleString()} {words}
          </Pill>
        ))}
      </p>
      {differences.map((difference, index) => (
        <DifferenceView key={index} {...difference} {...actions} />
      ))}
      {unanswered.map((each) => (
        <UnansweredView key={`${each.flow} ${each.command}`} {...each} {...actions} />
      ))}
      {notes.length > 0 && <Notice tone="gray">{notes.join('\n')}</Notice>}
    </section>
  );
}

function DifferenceView({
  kind,
  flow,
  summary,
  runs,
  examples,
  isBusy,
  onSave,
}: Difference & Actions): ReactNode {
  return (
    <div className="panel">
      <p className="panel-body">
        <strong>
          {counted(runs, 'run')} of {flow}: {summary}
        </strong>
      </p>
      <ul className="list backtest-examples">
        {examples.map(({ runId, rootId, isReal, eventId, title, live, draft }) => (
          <li key={runId}>
            <div className="grow">
              <span className="row">
                {isReal ? <Link href={to.run(runId)}>{title ?? runId}</Link> : (title ?? 'A new run')}
                {eventId && <Link href={to.event(eventId)}>event {eventId}</Link>}
              </span>
              <Facts
                rows={[
                  ['Live', live && <ActView {...live} />],
                  ['Draft', draft && <ActView {...draft} />],
                ]}
              />
            </div>
            {kind !== 'removed' && (
              <Button
                variant="default"
                size="xs"
                disabled={isBusy}
                onClick={() => onSave({ flow, runId: rootId })}
              >
                Save as a test
              </Button>
            )}
          </li>
        ))}
      </ul>
    </div>
  );
}

function ActView({ time, label, detail }: Act): ReactNode {
  return (
    <>
      <span className="muted">
        <Clock time={time} />
      </span>{' '}
      {label} {detail && <code>{clip(detail, 400)}</code>}
    </>
  );
}

function UnansweredView({ flow, command, runs, example, isBusy, onAnswer }: Unanswered & Actions): ReactNode {
  const [result, setResult] = useState('');
  return (
    <div className="panel panel-body stack">
      <p>
        <strong>
          {counted(runs, 'run')} of {flow}: followed only as far as {command}
        </strong>
        , since no real run has its result. <code>{clip(example.input, 400)}</code>
      </p>
      <form
        className="backtest-form"
        onSubmit={(event) => {
          event.preventDefault();
          onAnswer(command, result.trim());
        }}
      >
        <TextInput
          label={`A result to assume for ${command}`}
          value={result}
          onChange={(event) => setResult(event.target.value)}
        />
        <Button type="submit" variant="default" disabled={isBusy || !result.trim()}>
          Play again
        </Button>
      </form>
    </div>
  );
}
