import { hash } from 'node:crypto';
import type { FastifyReply } from 'fastify';
import { html, Html } from '../http/html';

const STYLE = `
:root { color-scheme: light dark; font: 17px/1.45 system-ui, sans-serif }
body { margin: 0; padding: 1.5rem 1.25rem }
main { max-width: 30rem; margin: 4vh auto; overflow-wrap: anywhere }
h1 { font-size: 1.5rem; line-height: 1.25; margin: .25rem 0 1rem; white-space: pre-line }
label { display: block; margin: 1rem 0 .25rem; font-weight: 600 }
small, .about { display: block; margin: 0; font-size: .9rem; font-weight: 400; opacity: .8 }
input, select, textarea, button { box-sizing: border-box; min-height: 3rem; padding: .6rem .75rem; font: inherit; border-radius: .5rem }
input, select, textarea { width: 100%; border: 1px solid #888 }
.choices { display: flex; flex-wrap: wrap; gap: .75rem; margin-top: 1.5rem }
button { flex: 1 1 9rem; border: 0; background: #1c5fd1; color: #fff; font-weight: 600; cursor: pointer }
[role=alert] { padding: .75rem; border-left: 4px solid #d1352b; background: #d1352b22 }
`;
// In one piece, so that no formatter can change the text that the policy has the hash of.
const STYLE_ELEMENT = new Html(`<style>${STYLE}</style>`);

/** The address is the secret, so nothing may keep it or pass it on. The page has no script. */
const HEADERS = {
  'content-security-policy':
    `default-src 'none'; style-src 'sha256-${hash('sha256', STYLE, 'base64')}'; img-src data:; ` +
    "form-action 'self'; base-uri 'none'; frame-ancestors 'none'",
  'cache-control': 'no-store',
  'referrer-policy': 'no-referrer',
  'x-content-type-options': 'nosniff',
  'x-robots-tag': 'noindex',
};

export function questionPage(reply: FastifyReply, status: number, heading: string, content: Html): string {
  reply.status(status).type('text/html; charset=utf-8').headers(HEADERS);
  return html`<!doctype html>
    <html lang="en">
      <head>
        <meta charset="utf-8" />
        <meta name="viewport" content="width=device-width, initial-scale=1" />
        <title>${heading}</title>
        <link rel="icon" href="data:," />
        ${STYLE_ELEMENT}
      </head>
      <body>
        <main>
          <p class="about">Catchflow</p>
          <h1>${heading}</h1>
          ${content}
        </main>
      </body>
    </html>`.text;
}
