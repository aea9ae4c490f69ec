import { KeyRound, Trash2 } from 'lucide-react';
import type { ReactNode } from 'react';
import type { Token } from '../../api/operating';
import { useCaller, useMay } from '../api/caller';
import { request } from '../api/client';
import { RELAXED, useApi } from '../api/queries';
import { announce, Destructive } from '../components/confirm';
import { Page } from '../components/page';
import { Pill } from '../components/pill';
import { Empty, Loaded, Notice } from '../components/states';
import { type Column, Table } from '../components/table';
import { Ago } from '../components/time';
import { path } from '../navigation';
import { NewTokenButton } from './new-token-button';

const COLUMNS: Column<Token>[] = [
  { name: 'Name', cell: ({ name }) => <strong>{name}</strong> },
  {
    name: 'Role',
    cell: ({ role, packName }) => (
      <>
        <Pill>{role}</Pill> {packName}
      </>
    ),
  },
  {
    name: 'Created',
    is: 'extra',
    cell: ({ createdAt, createdBy }) => (
      <>
        <Ago time={createdAt} /> {createdBy !== undefined && `by ${createdBy}`}
      </>
    ),
  },
  {
    name: 'Revoke',
    is: 'tight',
    cell: ({ name }) => (
      <Destructive
        icon={Trash2}
        title={`Revoke the token ${name}?`}
        verb="Revoke"
        act={() => request('DELETE', path`/v1/tokens/${name}`)}
        onDone={() => announce(`Revoked ${name}`)}
      >
        It stops working at once, and cannot be brought back.
      </Destructive>
    ),
  },
];

export function TokensPage(): ReactNode {
  const query = useApi<{ tokens: Token[] }>('/v1/tokens', { every: RELAXED });
  const may = useMay();
  const isOpen = useCaller()?.accessControl === false;
  return (
    <Page
      title="Tokens"
      about="Each has a role, and its name appears in the activity."
      actions={may('tokens') && <NewTokenButton />}
    >
      {isOpen && (
        <Notice tone="amber" title="Access control is off">
          Anyone who can reach this server may do everything. Tokens count once CATCHFLOW_API_TOKEN or a
          policy is set.
        </Notice>
      )}
      <div className="panel">
        <Loaded query={query}>
          {({ tokens }) =>
            tokens.length === 0 ? (
              <Empty icon={KeyRound} title="No tokens yet">
                Give each colleague, program and pack its own, so that you can revoke one alone.
              </Empty>
            ) : (
              <Table name="Tokens" rows={tokens} keyOf={({ name }) => name} columns={COLUMNS} />
            )
          }
        </Loaded>
      </div>
    </Page>
  );
}
