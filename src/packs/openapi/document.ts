import { readFile } from 'node:fs/promises';
import { decodeText } from '../../language/decode-text';
import { asSchema, type JsonSchema, referredBy } from '../../sdk/json-schema';
import { describeFailure } from '../command-failure';
import { readAtMost } from '../http/response';
import { outboundFetch } from '../outbound-fetch';

/** A map of the document. Documents in the wild break their own rules, so nothing about one is assumed. */
export type Node = JsonSchema;

const LARGEST_DOCUMENT_MB = 100;
const DOWNLOAD_TIMEOUT_MS = 60_000;
const MOST_HOPS = 20;

export function nodeOf(value: unknown): Node {
  return asSchema(value) ?? {};
}

export function listOf(value: unknown): unknown[] {
  return Array.isArray(value) ? value : [];
}

export function stringOf(value: unknown): string | undefined {
  return typeof value === 'string' && value !== '' ? value : undefined;
}

/** Follows `$ref` within the document. Undefined if it leads nowhere, or to another file, which is never read. */
export function resolve(value: unknown, document: Node): Node | undefined {
  let node = asSchema(value);
  for (let hops = 0; node && typeof node.$ref === 'string'; hops++) {
    const { $ref, ...siblings } = node;
    const target = hops < MOST_HOPS ? asSchema(referredBy(node, document)) : undefined;
    node = target && Object.keys(siblings).length > 0 ? { ...target, ...siblings } : target;
  }
  return node;
}

/** `place` is a file's path, or a URL. */
export async function loadDocument(
  place: string | URL,
  headers: Headers,
  signal: AbortSignal,
): Promise<Node> {
  const shown = place instanceof URL ? place.origin + place.pathname : place;
  try {
    const bytes = place instanceof URL ? await download(place, headers, signal) : await readFile(place);
    const document = nodeOf(await parse(decodeText(bytes)));
    if (/^[23]/.test(String(document.openapi ?? document.swagger))) return document;
    throw new Error('it has neither "openapi: 3.x" nor "swagger: 2.0"');
  } catch (error) {
    // A YAML error goes on to quote the text.
    const cause = describeFailure(error).replace(/[.:]?(\n.*)?$/s, '');
    // eslint-disable-next-line preserve-caught-error -- A cause would be described again, after the fix.
    throw new Error(`The document ${shown} cannot be read: ${cause}. Check "document" in the packs file.`);
  }
}

async function download(url: URL, headers: Headers, parent: AbortSignal): Promise<Buffer> {
  const signal = AbortSignal.any([parent, AbortSignal.timeout(DOWNLOAD_TIMEOUT_MS)]);
  // The document is nearly always public, and `fetch` would take an API key along a redirect to another host.
  let response = await outboundFetch(url, { signal });
  if ([401, 403, 404].includes(response.status) && [...headers].length > 0) {
    await response.body?.cancel();
    response = await outboundFetch(url, { headers, signal, redirect: 'manual' });
  }
  if (!response.ok) {
    await response.body?.cancel();
    throw new Error(`the server answers ${response.status}`);
  }
  const tooLarge = (): Error => new Error(`it is larger than ${LARGEST_DOCUMENT_MB} MB`);
  return readAtMost(response.body, { maxBytes: LARGEST_DOCUMENT_MB * 1024 * 1024, tooLarge });
}

async function parse(text: string): Promise<unknown> {
  if (/^\s*</.test(text))
    throw new Error('it is a web page. Give the address of the JSON or YAML that the page shows');
  // The YAML parser would read JSON too, but many times more slowly.
  if (/^\s*\{\s*"/.test(text)) return JSON.parse(text);
  const options = { merge: true, uniqueKeys: false, maxAliasCount: 10_000, logLevel: 'error' } as const;
  return (await import('yaml')).parse(text.replace(/\r\n?/g, '\n'), options);
}

/** The address of the API that a list of OpenAPI 3 servers names first. It may be relative. */
export function firstServer(servers: unknown): string | undefined {
  const { url, variables } = nodeOf(listOf(servers)[0]);
  return stringOf(url)?.replace(/\{([^}]*)\}/g, (whole, name: string) => {
    const given = nodeOf(nodeOf(variables)[name]).default;
    return typeof given === 'string' || typeof given === 'number' ? String(given) : whole;
  });
}

/** Where the API is. A configured `url` without a path gets the document's base path. */
export function baseUrlOf(document: Node, place: string | URL, configured: string | undefined): string {
  const { host, basePath, schemes, servers } = document;
  const scheme = listOf(schemes).includes('https')
    ? 'https:'
    : listOf(schemes).includes('http')
      ? 'http:'
      : '';
  const origin = stringOf(host) ? `${scheme || (place instanceof URL ? '' : 'https:')}//${String(host)}` : '';
  const declared = firstServer(servers) ?? origin + (stringOf(basePath) ?? '/');
  if (configured !== undefined && new URL(configured).pathname !== '/') return configured;

  const path = declared.replace(/^[^/]*\/\/[^/]*/, '');
  const url = configured
    ? URL.parse(path, configured)
    : URL.parse(declared, place instanceof URL ? place.href : undefined);
  if (url && /^https?:$/.test(url.protocol) && !/[{]|%7B/i.test(url.href))
    return url.href.replace(/\/+$/, '');
  throw new Error(
    'The document does not say where the API is. Give its whole address as "url" in the packs file.',
  );
}
