import { Button, Divider, TextInput } from '@mantine/core';
import { useDocumentTitle } from '@mantine/hooks';
import { useMutation } from '@tanstack/react-query';
import { type ReactNode, useState } from 'react';
import { queryClient } from '../api/queries';
import { setToken } from '../api/token';
import { Failure, Notice } from '../components/states';
import logo from '../logo.svg';
import { hasIssuer } from '../page-facts';
import { goToIssuer } from './issuer';

/** What a header can carry. */
const TOKEN = /^[ -~]+$/;

export function SignIn({ problem }: { problem: string | undefined }): ReactNode {
  useDocumentTitle('Sign in · Catchflow');
  const [typed, setTyped] = useState('');
  const token = typed.trim().replace(/^Bearer\s+/i, '');
  const isOdd = token !== '' && !TOKEN.test(token);
  const leave = useMutation({ mutationFn: goToIssuer });
  return (
    <main className="sign-in">
      <form
        className="panel"
        onSubmit={(event) => {
          event.preventDefault();
          if (!TOKEN.test(token)) return;
          queryClient.clear();
          setToken(token);
        }}
      >
        <img src={logo} alt="" width={40} height={40} />
        <h1>Sign in to Catchflow</h1>
        <p className="muted">You stay signed in until you close this tab.</p>
        {problem !== undefined && leave.isIdle && <Notice tone="red">{problem}</Notice>}
        <Failure error={leave.error} />
        {hasIssuer && (
          <>
            <Button autoFocus loading={leave.isPending} onClick={() => leave.mutate()}>
              Use single sign-on
            </Button>
            <Divider label="or" />
          </>
        )}
        <TextInput
          label="Token"
          type="password"
          autoComplete="current-password"
          autoFocus={!hasIssuer}
          value={typed}
          onChange={(event) => setTyped(event.target.value)}
          error={isOdd && 'A token is plain ASCII on one line. Copy it again.'}
        />
        <Button type="submit" variant={hasIssuer ? 'default' : 'filled'}>
          Sign in
        </Button>
      </form>
    </main>
  );
}
