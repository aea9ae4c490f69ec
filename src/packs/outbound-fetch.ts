import type { Dispatcher } from 'undici';

let dispatcher: Promise<Dispatcher> | undefined;

/** Carries requests as HTTP_PROXY, HTTPS_PROXY and NO_PROXY say. Without a proxy there is none, and nothing is loaded. */
export function proxyDispatcher(): Promise<Dispatcher> | undefined {
  const httpProxy = proxyIn('http_proxy');
  const httpsProxy = proxyIn('https_proxy');
  if (!httpProxy && !httpsProxy) return undefined;
  // Proxies commonly refuse a tunnel to any port but 443, so plain HTTP is forwarded instead.
  return (dispatcher ??= import('undici').then(
    ({ EnvHttpProxyAgent }) => new EnvHttpProxyAgent({ httpProxy, httpsProxy, proxyTunnel: false }),
  ));
}

/** `fetch`, through the proxy if there is one. All HTTP to other systems goes through this. */
export const outboundFetch: typeof fetch = async (input, init) => {
  const proxy = proxyDispatcher();
  if (!proxy) return fetch(input, init);
  // A dispatcher is sure to fit only its own version's fetch, which in turn does not know Node's Request or FormData.
  const request = new Request(input, init);
  return (await import('undici')).fetch(request.url, {
    method: request.method,
    headers: [...request.headers],
    body: request.body && (await request.arrayBuffer()),
    redirect: request.redirect,
    signal: init?.signal ?? request.signal,
    dispatcher: await proxy,
  });
};

/** As curl reads it: the lower-case name first, and `http://` where the scheme is left out. */
function proxyIn(variable: string): string {
  const name = process.env[variable] ? variable : variable.toUpperCase();
  const value = process.env[name]?.trim() ?? '';
  if (value === '') return '';
  const url = value.includes('://') ? value : `http://${value}`;
  // The value may hold a password, so the message does not repeat it.
  if (!URL.canParse(url))
    throw new Error(`${name} is not a URL. Write it like http://proxy.example.com:3128.`);
  return url;
}
