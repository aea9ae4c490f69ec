// The browser's part of signing in at an OIDC issuer. The server builds the address and redeems the code.
import { post } from '../api/client';
import { askToSignIn, setToken } from '../api/token';
import { navigate, to } from '../navigation';

const KEY = 'catchflow-sign-in';

interface Attempt {
  state: string;
  verifier: string;
  /** The view to come back to. */
  wanted: string;
}

export async function goToIssuer(): Promise<void> {
  const { url, state, verifier } = await post<{ url: string; state: string; verifier: string }>(
    '/console/sign-in',
    '{}',
  );
  const attempt: Attempt = { state, verifier, wanted: location.pathname + location.search };
  sessionStorage.setItem(KEY, JSON.stringify(attempt));
  location.assign(url);
}

async function redeem(answer: URLSearchParams, attempt: Attempt | null): Promise<string> {
  // Anyone can write such an address, so nothing in it is believed, or shown, unless its state is ours.
  if (attempt?.state !== answer.get('state'))
    throw new Error('That sign-in did not begin in this tab. Try again.');
  const code = answer.get('code');
  if (code === null) {
    throw new Error(
      `The issuer refused: ${answer.get('error_description') ?? answer.get('error') ?? 'it sent no code.'}`,
    );
  }
  const body = JSON.stringify({ code, verifier: attempt.verifier });
  return (await post<{ token: string }>('/console/sign-in/token', body)).token;
}

/** If the issuer has just sent the browser back, takes its token and returns to the view that was wanted. */
export async function finishSignIn(): Promise<void> {
  if (location.pathname !== to.signedIn) return;
  const answer = new URLSearchParams(location.search);
  const attempt = JSON.parse(sessionStorage.getItem(KEY) ?? 'null') as Attempt | null;
  sessionStorage.removeItem(KEY);
  navigate(attempt?.wanted ?? to.home, { replace: true });
  try {
    setToken(await redeem(answer, attempt));
  } catch (error) {
    askToSignIn((error as Error).message);
  }
}
