import { Button, TextInput } from '@mantine/core';
import { useDocumentTitle } from '@mantine/hooks';
import { type ReactNode, useState } from 'react';
import { queryClient } from './api/queries';
import { setToken, useAccess } from './api/token';
import logo from './logo.svg';

/** What a header can carry. */
const TOKEN = /^[ -~]+$/;

export function SignIn({ refusal }: { refusal: string }): ReactNode {
  useDocumentTitle('Sign in · Catchflow');
  const { token: refused } = useAccess();
  const [typed, setTyped] = useState('');
  const token = typed.trim().replace(/^Bearer\s+/i, '');
  const isOdd = token !== '' && !TOKEN.test(token);
  const problem = isOdd ? 'A token is plain ASCII on one line. Copy it again.' : refused && !token && refusal;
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
        <p className="muted">This server needs a token. It is kept until you close this tab.</p>
        <TextInput
          label="Token"
          type="password"
          autoComplete="current-password"
          autoFocus
          value={typed}
          onChange={(event) => setTyped(event.target.value)}
          error={problem}
        />
        <Button type="submit">Sign in</Button>
      </form>
    </main>
  );
}
