import { useSyncExternalStore } from 'react';

const KEY = 'catchflow-token';

interface Access {
  token: string | undefined;
  /** Set while the user is asked to sign in, with what went wrong the last time. */
  signIn?: { problem: string | undefined };
}

// Session storage keeps the token through a reload, and forgets it with the tab.
let access: Access = { token: sessionStorage.getItem(KEY) ?? undefined };
const listeners = new Set<() => void>();

function update(next: Access): void {
  access = next;
  for (const listener of listeners) listener();
}

function subscribe(listener: () => void): () => void {
  listeners.add(listener);
  return () => listeners.delete(listener);
}

export const currentToken = (): string | undefined => access.token;
export const useAccess = (): Access => useSyncExternalStore(subscribe, () => access);

export function setToken(token: string | undefined): void {
  if (token === undefined) sessionStorage.removeItem(KEY);
  else sessionStorage.setItem(KEY, token);
  update({ token });
}

export function askToSignIn(problem?: string): void {
  update({ token: access.token, signIn: { problem } });
}

/** A late answer to a request with an earlier token says nothing about this one. */
export function tokenRefused(token: string | undefined, refusal: string): void {
  if (token === access.token) askToSignIn(token === undefined ? undefined : refusal);
}
