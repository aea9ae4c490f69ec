import { Button, Modal, Progress, TextInput } from '@mantine/core';
import { useMutation } from '@tanstack/react-query';
import { History } from 'lucide-react';
import { type ReactNode, useEffect, useRef, useState } from 'react';
import type { BacktestProgress, BacktestRequest } from '../../../api/backtest';
import { Failure } from '../../components/states';
import { download } from '../../components/values';
import { counted } from '../counted';
import { play } from './play';
import { Report } from './report';

const NO_PROGRESS: BacktestProgress = { events: 0, done: 0 };

export function BacktestButton({ text }: { text: string }): ReactNode {
  const [opened, setOpened] = useState(false);
  return (
    <>
      <Button variant="default" leftSection={<History size={15} />} onClick={() => setOpened(true)}>
        Backtest
      </Button>
      <Modal opened={opened} onClose={() => setOpened(false)} title="Try it on past events" size={900}>
        <Backtest text={text} />
      </Modal>
    </>
  );
}

function Backtest({ text }: { text: string }): ReactNode {
  const [since, setSince] = useState('7d');
  const [progress, setProgress] = useState(NO_PROGRESS);
  const running = useRef<AbortController>(undefined);
  useEffect(() => () => running.current?.abort(), []);
  const begin = (order: BacktestRequest): ReturnType<typeof play> => {
    running.current = new AbortController();
    setProgress(NO_PROGRESS);
    return play(order, running.current.signal, setProgress);
  };
  const backtest = useMutation({ mutationFn: begin });
  const { data: report, variables: played } = backtest;
  const saving = useMutation({
    async mutationFn({ flow, runId }: { flow: string; runId: string }) {
      // The report's own range, since "7d" has moved on.
      const range = { since: report?.since, until: report?.until };
      const { test } = await begin({ flows: [text], answers: played?.answers, ...range, save: { runId } });
      if (test === undefined) throw new Error('That run could not be written as a test.');
      download(`${flow}.test.yaml`, test);
    },
  });
  const isBusy = backtest.isPending || saving.isPending;
  const start = (answers?: Record<string, string>): void => {
    if (isBusy) return;
    saving.reset();
    backtest.mutate({ flows: [text], since: since.trim() || undefined, answers });
  };
  const stop = (): void => {
    running.current?.abort();
    (saving.isPending ? saving : backtest).reset();
  };
  return (
    <div className="stack">
      <p className="muted">
        Plays the kept events through the text in the editor and through the live version. It sends and stores
        nothing.
      </p>
      <form
        className="backtest-form"
        onSubmit={(event) => {
          event.preventDefault();
          start();
        }}
      >
        <TextInput
          label="Since"
          description="A duration or a time. Leave it empty for all kept events."
          value={since}
          onChange={(event) => setSince(event.target.value)}
        />
        <Button type="submit" disabled={isBusy}>
          Play
        </Button>
        {isBusy && (
          <Button variant="default" onClick={stop}>
            Stop
          </Button>
        )}
      </form>
      {isBusy && (
        <div className="grow">
          <Progress aria-label="Progress" value={progress.done * 100} />
          <span className="muted small">{counted(progress.events, 'event')} played</span>
        </div>
      )}
      <Failure error={backtest.error ?? saving.error} />
      {report && (
        <Report
          report={report}
          isBusy={isBusy}
          onSave={saving.mutate}
          onAnswer={(command, result) => start({ ...played.answers, [command]: result })}
        />
      )}
    </div>
  );
}
