import { readFile } from 'node:fs/promises';
import { extname, join } from 'node:path';
import { promisify } from 'node:util';
import { gzip } from 'node:zlib';
import { Injectable } from '@nestjs/common';
import { escapeHtml } from '../http/html';

/** dist/console, seen from this file's place in dist. */
const FOLDER = join(__dirname, '../../../console');
const ASSET_NAME = /^\w[\w.-]{1,100}$/;
const TYPES = new Map([
  ['.js', 'text/javascript; charset=utf-8'],
  ['.css', 'text/css; charset=utf-8'],
  ['.svg', 'image/svg+xml'],
  ['.woff2', 'font/woff2'],
]);

interface PageOptions {
  nonce: string;
  base: string;
  hasIssuer: boolean;
}

interface Asset {
  type: string;
  plain: Buffer;
  gzipped: Buffer;
}

/** The built console. An asset's name holds a hash of its content, so each is read once. */
@Injectable()
export class ConsoleFiles {
  private readonly assets = new Map<string, Asset>();

  /** The page learns from its head what path it is served under, and whether there is an issuer to sign in at. */
  async page({ nonce, base, hasIssuer }: PageOptions): Promise<string> {
    const path = escapeHtml(base);
    const facts = `<meta name="catchflow-base" content="${path}" /><meta name="catchflow-issuer" content="${hasIssuer}" />`;
    return (await readFile(join(FOLDER, 'index.html'), 'utf8'))
      .replace('STYLE_NONCE', nonce)
      .replace(/"(\.|\/console)\/assets\//g, () => `"${path}/console/assets/`)
      .replace('</head>', () => `${facts}</head>`);
  }

  async asset(name: string): Promise<Asset | undefined> {
    const type = TYPES.get(extname(name));
    if (!type || !ASSET_NAME.test(name)) return undefined;
    if (!this.assets.has(name)) {
      const plain = await readFile(join(FOLDER, 'assets', name)).catch((error: unknown) => {
        if ((error as NodeJS.ErrnoException).code !== 'ENOENT') throw error;
      });
      if (plain) this.assets.set(name, { type, plain, gzipped: await promisify(gzip)(plain) });
    }
    return this.assets.get(name);
  }
}
