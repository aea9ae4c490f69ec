import { Button, Modal } from '@mantine/core';
import { notifications } from '@mantine/notifications';
import type { LucideIcon } from 'lucide-react';
import { type ReactNode, useState } from 'react';
import { useChange } from '../api/queries';
import { Failure } from './states';

export function announce(message: string): void {
  notifications.show({ message, color: 'teal', role: 'status' });
}

interface Question {
  title: string;
  /** The word on the button that goes ahead. */
  verb: string;
  children: ReactNode;
}

interface ConfirmProps extends Question {
  opened: boolean;
  change: { isPending: boolean; error: Error | null };
  onConfirm: () => void;
  onClose: () => void;
}

export function Confirm({
  opened,
  title,
  verb,
  change,
  onConfirm,
  onClose,
  children,
}: ConfirmProps): ReactNode {
  return (
    <Modal opened={opened} onClose={onClose} title={title}>
      <div className="stack">
        <p>{children}</p>
        <Failure error={change.error} />
        <div className="row end">
          <Button variant="default" onClick={onClose} data-autofocus>
            Go back
          </Button>
          <Button color="red" loading={change.isPending} onClick={onConfirm}>
            {verb}
          </Button>
        </div>
      </div>
    </Modal>
  );
}

interface DestructiveProps extends Question {
  icon: LucideIcon;
  act: () => Promise<unknown>;
  onDone: () => void;
}

/** A button that asks first. */
export function Destructive({ icon: Icon, act, onDone, ...question }: DestructiveProps): ReactNode {
  const [opened, setOpened] = useState(false);
  const change = useChange(act, () => {
    setOpened(false);
    onDone();
  });
  const ask = (): void => {
    change.reset();
    setOpened(true);
  };
  return (
    <>
      <Button variant="default" c="var(--red)" leftSection={<Icon size={15} />} onClick={ask}>
        {question.verb}
      </Button>
      <Confirm
        {...question}
        opened={opened}
        change={change}
        onConfirm={() => change.mutate()}
        onClose={() => setOpened(false)}
      />
    </>
  );
}
