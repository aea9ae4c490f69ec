import type { CommandResult } from '../../sdk';
import { describeFailure, outputTooLarge } from '../command-failure';
import type { Call, Commands, Connector, ConnectorContext, Link } from '../connector';
import { exchange, type OutgoingRequest } from '../http/exchange';
import { newHeaders, setHeader } from '../http/headers';
import { type HttpResponse, successOf } from '../http/response';
import { fixedHeaders, TokenSource } from './auth';
import type { Config } from './config';
import { baseUrlOf, firstServer, loadDocument, type Node } from './document';
import { inputSchemaOf } from './input-schema';
import { type Operation, readOperations } from './operations';
import { buildRequest } from './request';

const UNREACHABLE = /ECONNREFUSED|ENOTFOUND|EAI_AGAIN|E(HOST|NET)UNREACH|Connect Timeout|certificate/;

interface Api {
  document: Node;
  baseUrl: string;
  tokens?: TokenSource;
}

export function create(config: Config, context: ConnectorContext): Connector {
  const connector = new OpenApi(config, context);
  return { connect: (link) => connector.connect(link) };
}

class OpenApi {
  private readonly headers: Headers;
  private loaded: { api: Api; commands: Commands } | undefined;
  private wasUnreachable = false;

  constructor(
    private readonly config: Config,
    private readonly context: ConnectorContext,
  ) {
    this.headers = fixedHeaders(config);
  }

  /** The API itself is asked nothing unbidden, unless a command has found it gone. */
  async connect(link: Link): Promise<void> {
    const { api, commands } = (this.loaded ??= await this.load(link.signal));
    if (this.wasUnreachable) {
      const signal = AbortSignal.any([link.signal, AbortSignal.timeout(this.context.timeoutMs)]);
      await this.send({ url: new URL(api.baseUrl), method: 'HEAD', headers: newHeaders() }, signal);
      this.wasUnreachable = false;
    }
    link.up(commands);
  }

  private async load(signal: AbortSignal): Promise<{ api: Api; commands: Commands }> {
    const { config, context } = this;
    const place = /^https?:\/\//i.test(config.document)
      ? new URL(config.document)
      : context.resolvePath(config.document);
    const isOnApi = place instanceof URL && place.origin === new URL(config.url ?? place).origin;
    const document = await loadDocument(place, isOnApi && config.auth ? this.headers : new Headers(), signal);
    const baseUrl = baseUrlOf(document, place, config.url);
    const oauth2 = config.auth?.oauth2;
    const api = { document, baseUrl, tokens: oauth2 && new TokenSource(oauth2, document, baseUrl) };

    const skipped: string[] = [];
    const operations = this.choose(
      readOperations(document, (what) => skipped.push(what)),
      skipped,
    );
    const commands = operations.map((operation): [string, Commands[string]] => [
      operation.name,
      {
        input: inputSchemaOf(operation, document),
        events: ['Response'],
        handle: (_input, call) => this.call(api, operation, call),
      },
    ]);
    return { api, commands: Object.fromEntries(commands) };
  }

  private choose(all: Operation[], skipped: string[]): Operation[] {
    const { log } = this.context;
    if (skipped.length > 0) {
      const some = skipped.slice(0, 5).join(', ') + (skipped.length > 5 ? ' and more' : '');
      log.warn(
        `It leaves out ${some}, whose $ref leads out of the document or nowhere. Bundle the document into one file.`,
      );
    }
    if (all.length === 0)
      throw new Error('The document has no operations under "paths". Check "document" in the packs file.');
    const { only = ['*'] } = this.config;
    const matches = only.map((glob) => {
      const pattern = new RegExp(`^${glob.replace(/[^\w*]/g, '\\$&').replaceAll('*', '.*')}$`, 's');
      return all.filter(({ name }) => pattern.test(name));
    });
    const chosen = new Set(matches.flat());
    const idle = only.filter((_, index) => matches[index]?.length === 0).join(', ');
    const examples = all
      .slice(0, 3)
      .map(({ name }) => name)
      .join(', ');
    const message = `No operation fits ${idle} in "only". The document's have names such as ${examples}.`;
    if (chosen.size === 0) throw new Error(message);
    if (idle !== '') log.warn(message);
    return all.filter((operation) => chosen.has(operation));
  }

  private async call(api: Api, operation: Operation, { exact, signal }: Call): Promise<CommandResult> {
    const { document, tokens } = api;
    const request = await buildRequest(operation, exact, {
      document,
      baseUrl: baseOf(api, operation),
      headers: this.headers,
    });
    const sendWith = (token: string | undefined): Promise<HttpResponse> => {
      if (token !== undefined) setHeader(request.headers, 'authorization', `Bearer ${token}`);
      return this.send(request, signal);
    };
    const token = await tokens?.token();
    const response = await sendWith(token);
    // A 401 says that nothing was done, so the request is safe to repeat.
    return successOf(
      request,
      tokens && response.status === 401 ? await sendWith(await tokens.token(token)) : response,
    );
  }

  private async send(request: OutgoingRequest, signal: AbortSignal): Promise<HttpResponse> {
    const { maxOutputBytes: maxBytes } = this.context;
    const mayFollow = (url: URL): boolean => url.origin === request.url.origin && request.method !== 'HEAD';
    try {
      return await exchange(request, {
        signal,
        mayFollow,
        errorsFail: true,
        maxBytes,
        tooLarge: () => outputTooLarge(maxBytes),
      });
    } catch (error) {
      const cause = describeFailure(error);
      if (!UNREACHABLE.test(cause)) throw error;
      const failure = new Error(`${cause}. Check that the API is running, and "url" in the packs file.`);
      this.wasUnreachable = true;
      this.context.reconnect(failure);
      throw failure;
    }
  }
}

/** An operation's own server counts only while the pack talks to the document's, and not to a copy elsewhere. */
function baseOf({ document, baseUrl }: Api, { server }: Operation): string {
  const isDeclared = firstServer(document.servers)?.replace(/\/+$/, '') === baseUrl;
  return server && isDeclared ? new URL(server, baseUrl).href.replace(/\/+$/, '') : baseUrl;
}
