import { Button, CopyButton, Modal, NativeSelect, TextInput } from '@mantine/core';
import { Plus } from 'lucide-react';
import { type ReactNode, useState } from 'react';
import type { NewToken, Role } from '../../api/operating';
import { post } from '../api/client';
import { useChange } from '../api/queries';
import { Failure, Notice } from '../components/states';
import { TextView } from '../components/values';

const ROLES: Record<Role, string> = {
  viewer: 'May read, check a flow and render a template.',
  operator: 'May also start, cancel, retry, pause, answer and send events.',
  admin: 'May do everything.',
  pack: 'May register, send, take and answer, as one pack.',
};

export function NewTokenButton(): ReactNode {
  const [opened, setOpened] = useState(false);
  const close = (): void => setOpened(false);
  return (
    <>
      <Button leftSection={<Plus size={15} />} onClick={() => setOpened(true)}>
        New token
      </Button>
      {/* A stray click must not lose a token that is shown only once. */}
      <Modal opened={opened} onClose={close} title="New token" closeOnClickOutside={false}>
        <TokenForm onDone={close} />
      </Modal>
    </>
  );
}

function TokenForm({ onDone }: { onDone: () => void }): ReactNode {
  const [name, setName] = useState('');
  const [role, setRole] = useState<Role>('viewer');
  const [packName, setPackName] = useState('');
  const create = useChange(() =>
    post<NewToken>(
      '/v1/tokens',
      JSON.stringify({ name: name.trim(), role, ...(role === 'pack' && { packName }) }),
    ),
  );
  if (create.data) return <Created created={create.data} onDone={onDone} />;
  return (
    <form
      className="stack"
      onSubmit={(event) => {
        event.preventDefault();
        create.mutate();
      }}
    >
      <TextInput
        label="Name"
        description="Who or what will hold it."
        data-autofocus
        value={name}
        onChange={(event) => setName(event.target.value)}
      />
      <NativeSelect
        label="Role"
        description={ROLES[role]}
        data={Object.keys(ROLES)}
        value={role}
        onChange={(event) => setRole(event.target.value as Role)}
      />
      {role === 'pack' && (
        <TextInput label="Pack name" value={packName} onChange={(event) => setPackName(event.target.value)} />
      )}
      <Failure error={create.error} />
      <div className="row end">
        <Button type="submit" loading={create.isPending}>
          Create
        </Button>
      </div>
    </form>
  );
}

function Created({ created, onDone }: { created: NewToken; onDone: () => void }): ReactNode {
  return (
    <div className="stack">
      <p>
        Copy the token for <strong>{created.name}</strong> now. It is not shown again.
      </p>
      <TextView name="Token" text={created.token} />
      {created.warning !== undefined && <Notice tone="amber">{created.warning}</Notice>}
      <div className="row end">
        {/* Browsers offer no clipboard over plain HTTP, except on localhost. */}
        {isSecureContext && (
          <CopyButton value={created.token}>
            {({ copied, copy }) => (
              <Button variant="default" onClick={copy}>
                {copied ? 'Copied' : 'Copy'}
              </Button>
            )}
          </CopyButton>
        )}
        <Button onClick={onDone} autoFocus>
          Done
        </Button>
      </div>
    </div>
  );
}
