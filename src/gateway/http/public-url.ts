declare module 'fastify' {
  interface FastifyInstance {
    publicUrl: PublicUrl;
  }
}

/** Where people reach the server, if that has been set. */
export class PublicUrl {
  /** Empty, or a path without a final slash. */
  readonly path: string;
  private readonly roots = new Set<string>();

  constructor(readonly url: string | undefined) {
    this.path = url === undefined ? '' : new URL(url).pathname.replace(/\/+$/, '');
  }

  addRoute(route: string): void {
    this.roots.add(rootOf(route));
  }

  /** The path that a request is routed by. A proxy may have stripped the public path, or may have left it on. */
  strip({ url = '/' }: { url?: string }): string {
    const { path, roots } = this;
    const rest = url.slice(path.length);
    if (!url.startsWith(path) || !/^([/?]|$)/.test(rest)) return url;
    // Under a public path such as /console, only what follows tells it from the route of that name.
    if (roots.has(rootOf(path)) && !(rootOf(rest) && roots.has(rootOf(rest)))) return url;
    return rest.startsWith('/') ? rest : `/${rest}`;
  }
}

function rootOf(path: string): string {
  return /^\/([^/?]*)/.exec(path)?.[1] ?? '';
}
