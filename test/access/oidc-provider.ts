import { spawn } from 'node:child_process';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { atEndOfFile, tempDir } from '../support/cleanup';
import { eventually } from '../support/eventually';
import { lastingPort } from '../support/ports';

/** Whoever signs in has their own name as their one role. */
const POLICY = `
- path: /health
- path: /*
  claims: { realm_access.roles: [admin] }
- path: /*
  methods: [GET]
  claims: { realm_access.roles: [admin, viewer, helper] }
- path: /v1/tokens
  claims: { realm_access.roles: [admin, helper] }
`;

/** A real OpenID provider on loopback. `env` makes a server at `publicUrl` its client. */
export async function startOidcProvider(publicUrl: string, secret?: string) {
  const port = await lastingPort();
  const client = {
    client_id: 'catchflow',
    client_secret: secret,
    token_endpoint_auth_method: secret === undefined ? 'none' : 'client_secret_basic',
    redirect_uris: [`${publicUrl}/console/signed-in`],
  };
  const child = spawn(process.execPath, [
    join(__dirname, 'oidc-provider-main.mjs'),
    JSON.stringify({ port, clients: [client] }),
  ]);
  atEndOfFile(() => child.kill());
  let output = '';
  for (const stream of [child.stdout, child.stderr]) stream.on('data', (text) => (output += text));
  await eventually(() => output.includes('listening') || child.exitCode !== null);
  if (child.exitCode !== null) throw new Error(`The provider did not come up:\n${output}`);

  const policy = join(tempDir(), 'policy.yaml');
  writeFileSync(policy, POLICY);
  const url = `http://127.0.0.1:${port}`;
  const env = {
    CATCHFLOW_AUTH_POLICY_PATH: policy,
    CATCHFLOW_OIDC_ISSUER_URL: url,
    CATCHFLOW_OIDC_ISSUER_CLIENT_ID: client.client_id,
    CATCHFLOW_OIDC_CLIENT_SECRET: secret,
  };
  return { url, env };
}

/** Goes through the provider's pages as a browser would, and gives the URL that it is sent back to. */
export async function signInAt(authorizationUrl: string, name: string) {
  const cookies = new Map<string, string>();
  const { origin } = new URL(authorizationUrl);
  let url = new URL(authorizationUrl);
  let body: URLSearchParams | undefined;
  while (url.origin === origin) {
    const headers = { cookie: [...cookies.values()].join('; ') };
    const response = await fetch(url, { method: body ? 'POST' : 'GET', body, headers, redirect: 'manual' });
    for (const cookie of response.headers.getSetCookie())
      cookies.set(cookie.split('=')[0]!, cookie.split(';')[0]!);
    const [location, page] = [response.headers.get('location'), await response.text()];
    const prompt = /name="prompt" value="(\w+)"/.exec(page)?.[1];
    if (!location && !prompt) throw new Error(`The provider answered ${response.status}: ${page}`);
    body = prompt === undefined ? undefined : new URLSearchParams({ prompt, login: name, password: 'any' });
    if (location) url = new URL(location, url);
  }
  return url;
}
