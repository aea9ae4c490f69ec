import { readFileSync } from 'node:fs';
import type { Browser, BrowserContextOptions, Locator } from 'playwright-core';
import { eventually } from '../support/eventually';

const AXE = readFileSync(require.resolve('axe-core/axe.min.js'), 'utf8');

/** A tab on the console, which notes every error that it logs and every request outside `url` and `issuer`. */
export async function openTab(
  browser: Browser,
  url: string,
  { issuer = url, ...options }: BrowserContextOptions & { issuer?: string } = {},
) {
  const page = await browser.newPage({ baseURL: url, reducedMotion: 'reduce', ...options });
  page.setDefaultTimeout(60_000);
  const complaints: string[] = [];
  const allowed: RegExp[] = [];
  page.on('pageerror', (error) => complaints.push(error.message));
  page.on('console', (message) => {
    if (message.type() === 'error') complaints.push(`${message.text()} ${message.location().url}`);
  });
  page.on('request', (request) => {
    const address = request.url().replace(/^blob:/, '');
    if (!address.startsWith(url) && !address.startsWith(issuer))
      complaints.push(`Requested ${request.url()}`);
  });

  return {
    page,
    link: (name: string | RegExp) => page.getByRole('link', { name, exact: true }),
    button: (name: string) => page.getByRole('button', { name, exact: true }),
    panel: (name: string) => page.getByRole('region', { name, exact: true }),
    dialogButton: (name: string) => page.getByRole('dialog').getByRole('button', { name, exact: true }),

    /** Chromium itself logs every answer of 400 or more, also one that the test asks for. */
    expectRefusals: (pattern: RegExp) => void allowed.push(pattern),
    takeComplaints: () =>
      complaints.splice(0).filter((text) => !allowed.some((pattern) => pattern.test(text))),

    /** What axe finds serious or critical, once the page has loaded. */
    barriers: async () => {
      await eventually(async () => (await page.getByRole('status', { name: 'Loading' }).count()) === 0);
      if (!(await page.evaluate('"axe" in window'))) await page.evaluate(AXE);
      return page.evaluate(`axe.run({ resultTypes: ['violations'] }).then(({ violations }) => violations
        .filter(({ impact }) => impact === 'serious' || impact === 'critical')
        .map(({ id, nodes }) => [location.pathname, id, nodes[0].html, nodes[0].failureSummary].join(' | ')))`);
    },
  };
}

export type Tab = Awaited<ReturnType<typeof openTab>>;

export function shows(locator: Locator, ...texts: string[]) {
  return eventually(async () => {
    const shown = (await locator.allInnerTexts()).join('\n');
    for (const text of texts) expect(shown).toContain(text);
  });
}
