import { LogIn, LogOut, UserRound } from 'lucide-react';
import type { ReactNode } from 'react';
import { useCaller } from '../api/caller';
import { queryClient } from '../api/queries';
import { askToSignIn, setToken, useAccess } from '../api/token';

function signOut(): void {
  setToken(undefined);
  void queryClient.resetQueries();
}

/** Who is signed in. A policy may let people read without signing in, so there is also a way in. */
export function Account(): ReactNode {
  const { token } = useAccess();
  const { accessControl, name, role } = useCaller() ?? {};
  if (token === undefined) {
    return (
      accessControl && (
        <button type="button" onClick={() => askToSignIn()}>
          <LogIn size={17} /> <span>Sign in</span>
        </button>
      )
    );
  }
  return (
    <>
      {name !== undefined && (
        <p className="account" title={`Signed in as ${name}`}>
          <UserRound size={17} />
          <span>
            {name} {role !== undefined && <small className="muted">{role}</small>}
          </span>
        </p>
      )}
      <button type="button" onClick={signOut}>
        <LogOut size={17} /> <span>Sign out</span>
      </button>
    </>
  );
}
