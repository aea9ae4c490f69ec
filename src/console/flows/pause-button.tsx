import { Button, Modal, Radio } from '@mantine/core';
import { notifications } from '@mantine/notifications';
import { Pause, StepForward } from 'lucide-react';
import { type ReactNode, useState } from 'react';
import type { FlowSource } from '../../api/responses';
import { post, request } from '../api/client';
import { useChange, useRunCounts } from '../api/queries';
import { announce } from '../components/confirm';
import { Failure } from '../components/states';
import { path } from '../navigation';
import { counted } from './counted';

export function PauseButton({ flow: { name, paused } }: { flow: FlowSource }): ReactNode {
  const [opened, setOpened] = useState(false);
  const pause = useChange(
    () => request('POST', path`/v1/flows/${name}/pause`),
    () => announce(`Paused ${name}`),
  );
  const onError = ({ message }: Error): void =>
    void notifications.show({ color: 'red', title: 'Not paused', message });
  return (
    <>
      <Button
        variant="default"
        leftSection={paused ? <StepForward size={15} /> : <Pause size={15} />}
        loading={pause.isPending}
        onClick={() => (paused ? setOpened(true) : pause.mutate(undefined, { onError }))}
      >
        {paused ? 'Resume' : 'Pause'}
      </Button>
      <Modal opened={opened} onClose={() => setOpened(false)} title={`Resume ${name}`}>
        <ResumeForm name={name} onDone={() => setOpened(false)} />
      </Modal>
    </>
  );
}

function ResumeForm({ name, onDone }: { name: string; onDone: () => void }): ReactNode {
  const [fate, setFate] = useState('run');
  const queued = useRunCounts().data?.flows.find((flow) => flow.name === name)?.queued;
  const resume = useChange(
    () => post<{ held: number }>(path`/v1/flows/${name}/resume`, JSON.stringify({ held: fate })),
    ({ held }) => {
      const runs = `${fate === 'run' ? 'started' : 'dropped'} ${counted(held, 'held run')}`;
      announce(held > 0 ? `Resumed ${name}, and ${runs}` : `Resumed ${name}`);
      onDone();
    },
  );
  return (
    <div className="stack">
      <Radio.Group
        label="The runs that the pause holds"
        description={queued !== undefined && `${counted(queued, 'run')} queued now.`}
        value={fate}
        onChange={setFate}
      >
        <Radio mt="sm" value="run" label="Start them, in order" />
        <Radio mt="sm" value="drop" label="Drop them" />
      </Radio.Group>
      <Failure error={resume.error} />
      <div className="row end">
        <Button
          color={fate === 'drop' ? 'red' : undefined}
          loading={resume.isPending}
          onClick={() => resume.mutate()}
        >
          Resume
        </Button>
      </div>
    </div>
  );
}
