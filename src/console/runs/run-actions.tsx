import { Button } from '@mantine/core';
import { Ban, ExternalLink, Repeat, StepForward } from 'lucide-react';
import { type ReactNode, useState } from 'react';
import type { Run } from '../../api/responses';
import { useMay } from '../api/caller';
import { post, request } from '../api/client';
import { useChange } from '../api/queries';
import { announce, Confirm, Destructive } from '../components/confirm';
import { navigate, path, to } from '../navigation';

export function RunActions({ run }: { run: Run }): ReactNode {
  const may = useMay(run.flow);
  const temporal = run.links.find(({ rel }) => rel === 'temporal');
  const isLive = run.endedAt === undefined;
  const isRetriable = run.status === 'failed' && run.notRetriable === undefined && !run.retriedAs;
  return (
    <div className="run-actions">
      <div className="row">
        {isRetriable && may('retry') && (
          <Again id={run.id} how="retry">
            A new run goes on from the failure, with the variables and the version of that moment. No earlier
            command is sent again.
          </Again>
        )}
        {!isLive && may('retry') && (
          <Again id={run.id} how="rerun">
            A new run begins with the same trigger or input, on the live version of the flow. It sends all its
            commands again.
          </Again>
        )}
        {isLive && may('cancel') && <Cancel key={String(run.cleaningUp)} run={run} />}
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
      </div>
      {temporal && <p className="muted small">A reset in Temporal is not a retry.</p>}
    </div>
  );
}

const AGAIN = {
  retry: { icon: StepForward, verb: 'Retry', title: 'Retry this run?', variant: 'filled' },
  rerun: { icon: Repeat, verb: 'Run again', title: 'Run it again from the start?', variant: 'default' },
};

interface AgainProps {
  id: string;
  how: keyof typeof AGAIN;
  children: ReactNode;
}

function Again({ id, how, children }: AgainProps): ReactNode {
  const { icon: Icon, verb, title, variant } = AGAIN[how];
  const [opened, setOpened] = useState(false);
  const change = useChange(
    () => post<{ id: string }>(path`/v1/runs/${id}/${how}`, ''),
    (started) => navigate(to.run(started.id)),
  );
  const ask = (): void => {
    change.reset();
    setOpened(true);
  };
  return (
    <>
      <Button variant={variant} leftSection={<Icon size={15} />} onClick={ask}>
        {verb}
      </Button>
      <Confirm
        opened={opened}
        title={title}
        verb={verb}
        change={change}
        onConfirm={() => change.mutate()}
        onClose={() => setOpened(false)}
      >
        {children}
      </Confirm>
    </>
  );
}

function Cancel({ run: { id, cleaningUp } }: { run: Run }): ReactNode {
  const route = path`/v1/runs/${id}/cancel`;
  return cleaningUp ? (
    <Destructive
      icon={Ban}
      verb="Force cancel"
      title="Cut the clean-up short?"
      act={() => request('POST', `${route}?force=true`)}
      onDone={() => announce('The clean-up is being stopped')}
    >
      The run ends at once. What its clean-up has not yet undone or released stays as it is.
    </Destructive>
  ) : (
    <Destructive
      icon={Ban}
      verb="Cancel run"
      title="Cancel this run?"
      act={() => request('POST', route)}
      onDone={() => announce('The run is being cancelled')}
    >
      Its children are cancelled too, and the commands that no pack has taken are withdrawn. Its clean-up
      runs, if it has any. It cannot be resumed.
    </Destructive>
  );
}
