import { navigate, usePathname, useSearch } from 'wouter/use-browser-location';
import { serverPath } from './page-facts';

const BASE = `${serverPath}/console`;

// The server also answers without its public path, as when it is reached past the proxy.
if (!`${location.pathname}/`.startsWith(`${BASE}/`)) {
  history.replaceState(null, '', serverPath + location.pathname + location.search);
}

type Query = Record<string, string | undefined>;

/** A template tag that percent-encodes each value. */
export function path(literals: TemplateStringsArray, ...values: string[]): string {
  return String.raw(
    { raw: literals },
    ...values.map((value) => encodeURIComponent(value.replace(/\p{Cs}/gu, '\ufffd'))),
  );
}

export function withQuery(base: string, query: Query): string {
  const given = Object.entries(query).flatMap(([name, value]) => (value ? [[name, value]] : []));
  return given.length > 0 ? `${base}?${new URLSearchParams(given).toString()}` : base;
}

/** The address of every view. */
export const to = {
  home: BASE,
  questions: `${BASE}/questions`,
  activity: (query: Query = {}): string => withQuery(`${BASE}/activity`, query),
  signedIn: `${BASE}/signed-in`,
  tokens: `${BASE}/tokens`,
  apiReference: `${serverPath}/swagger`,
  flows: `${BASE}/flows`,
  newFlow: (example?: string): string => withQuery(`${BASE}/new-flow`, { example }),
  flow: (name: string): string => BASE + path`/flows/${name}`,
  runs: (query: Query = {}): string => withQuery(`${BASE}/runs`, query),
  run: (id: string): string => BASE + path`/runs/${id}`,
  events: (query: Query = {}): string => withQuery(`${BASE}/events`, query),
  event: (id: string): string => BASE + path`/events/${id}`,
  packs: `${BASE}/packs`,
  pack: (id: string): string => BASE + path`/packs/${id}`,
  datastore: `${BASE}/datastore`,
  item: (key: string): string => BASE + path`/datastore/${key}`,
  playground: (query: Query = {}): string => withQuery(`${BASE}/playground`, query),
};

/** The path below /console. Each segment is decoded once, so that a name may hold a slash or a percent sign. */
export function useSegments(): string[] {
  return usePathname().slice(BASE.length).split('/').filter(Boolean).map(decodeURIComponent);
}

interface UrlQuery {
  get: (name: string) => string | undefined;
  /** This view's address, with some parameters changed. */
  href: (changes: Query) => string;
  set: (changes: Query) => void;
}

export function useUrlQuery(): UrlQuery {
  const pathname = usePathname();
  const query: Query = Object.fromEntries(new URLSearchParams(useSearch()));
  const href = (changes: Query): string => withQuery(pathname, { ...query, ...changes });
  return { get: (name) => query[name] || undefined, href, set: (changes) => navigate(href(changes)) };
}

export { navigate };
