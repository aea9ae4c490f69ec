import { decodeJwt } from 'jose';
import { PublicUrl } from '../../src/gateway/http/public-url';
import { ask } from '../gateway/asking';
import { describeWithBrowser, launchBrowser } from '../support/browser';
import { startServer, type TestServer } from '../support/server';
import { Client } from './client';
import { describeWithNginx, startNginx } from './nginx';
import { signInAt, startOidcProvider } from './oidc-provider';

test.each([
  ['/tools/flows', '/tools/flows/v1/runs?q=a', '/v1/runs?q=a'],
  ['/tools/flows', '/tools/flows?x', '/?x'],
  ['/tools/flows', '/tools/flowsv1', '/tools/flowsv1'],
  ['/tools/flows', '/v1/runs', '/v1/runs'],
  ['/console', '/console/runs', '/console/runs'],
  ['/console', '/console/console/runs', '/console/runs'],
  ['/v1', '/v1', '/v1'],
  ['/v1', '/v1/v1/runs', '/v1/runs'],
])('under the public path %s, %s is routed as %s', (path, url, routed) => {
  const publicUrl = new PublicUrl(`https://tools.example${path}`);
  for (const route of ['/', '/v1/runs', '/console/*']) publicUrl.addRoute(route);
  expect(publicUrl.strip({ url })).toBe(routed);
});

for (const { strips, secret } of [{ strips: true }, { strips: false, secret: 'dummy secret:+%' }]) {
  const title = `behind an nginx that ${strips ? 'strips' : 'keeps'} the path, as a ${secret ? 'confidential' : 'public'} client`;
  describeWithNginx(title, () => {
    let url: string;
    let server: TestServer;
    let admin: Client;

    const post = (path: string, body?: object) =>
      fetch(url + path, {
        method: 'POST',
        body: JSON.stringify(body),
        headers: { origin: new URL(url).origin },
      });

    async function beginSignIn(name: string) {
      const begun = (await (await post('/console/sign-in')).json()) as Record<
        'url' | 'state' | 'verifier',
        string
      >;
      const back = await signInAt(begun.url, name);
      expect(back.origin + back.pathname).toBe(`${url}/console/signed-in`);
      expect(back.searchParams.get('state')).toBe(begun.state);
      return { code: back.searchParams.get('code'), verifier: begun.verifier };
    }

    async function signIn(name: string) {
      const answer = await post('/console/sign-in/token', await beginSignIn(name));
      const body = (await answer.json()) as { token: string };
      expect(body).toEqual({ token: expect.any(String) });
      return new Client(url, body.token);
    }

    beforeAll(async () => {
      const proxy = await startNginx({ strips });
      const provider = await startOidcProvider(proxy.url, secret);
      ({ url } = proxy);
      server = await startServer({ env: { ...proxy.env, ...provider.env } });
      admin = await signIn('admin');
    });
    afterAll(() => server.stop());

    test('people sign in, and the policy judges their nested claims', async () => {
      expect(decodeJwt(admin.token).aud).toBe('catchflow');
      expect(await admin.get('/v1/me')).toMatchObject({
        name: 'admin',
        may: expect.arrayContaining(['editFlows']),
      });
      const viewer = await signIn('viewer');
      expect(await viewer.get('/v1/me')).toEqual({ accessControl: true, name: 'viewer', may: ['read'] });
      await viewer.expectStatus([401], 'PUT', '/v1/datastore/a', 'b');
      expect((await fetch(`${url}/v1/me`)).status).toBe(401);
    });

    test('a code is good once, and only with its own verifier', async () => {
      const [first, second] = [await beginSignIn('admin'), await beginSignIn('admin')];
      const mixed = await post('/console/sign-in/token', { ...first, verifier: second.verifier });
      expect(await mixed.json()).toMatchObject({
        status: 401,
        detail: expect.stringContaining('invalid_grant'),
      });
      expect((await post('/console/sign-in/token', second)).status).toBe(200);
      expect((await post('/console/sign-in/token', second)).status).toBe(401);
    });

    test('named tokens count beside the policy, which gives nobody more than they had', async () => {
      const operator = await admin.withNewToken('robot', 'operator');
      await operator.expectStatus([404], 'POST', '/v1/runs/none/cancel');
      await operator.expectStatus([403], 'GET', '/v1/tokens');
      await (
        await signIn('helper')
      ).expectStatus([401], 'POST', '/v1/tokens', { name: 'more', role: 'admin' });
    });

    test('links, redirects and the files of the console stay under the path', async () => {
      for (const { href } of (await admin.get('/v1')).links)
        expect(href.slice(0, url.length + 1)).toBe(`${url}/`);
      const page = await fetch(`${url}/`, { headers: { accept: 'text/html' } });
      expect(page.url).toBe(`${url}/console`);
      const text = await page.text();
      expect(text).toContain('<meta name="catchflow-base" content="/catchflow" />');
      const files = Array.from(
        text.matchAll(/(?:src|href)="(.*?)"/g),
        ([, path]) => new URL(path!, page.url),
      );
      expect(files.length).toBeGreaterThan(1);
      for (const file of files) expect([file.href, (await fetch(file)).status]).toEqual([file.href, 200]);
      expect((await admin.request('GET', '/v1/swagger')).text).toContain(`url: ${url}`);
    });

    describeWithBrowser('in a browser', () => {
      let browser: Awaited<ReturnType<typeof launchBrowser>>;
      beforeAll(async () => (browser = await launchBrowser()));

      test("a question is answered from its link, at a phone's width and with no sign-in", async () => {
        const app = `<img src=x>${'long'.repeat(30)}`;
        const { link, runId } = await ask(admin, app);
        expect(link).toMatch(new RegExp(`^${url}/ask/[\\w-]{22,}$`));
        const page = await browser.newPage({ viewport: { width: 360, height: 700 } });
        page.setDefaultTimeout(0);
        const errors: string[] = [];
        page.on(
          'console',
          (line) => line.text().includes('Content Security Policy') && errors.push(line.text()),
        );

        await page.goto(link);
        expect(await page.getByRole('heading').textContent()).toBe(`Deploy ${app}?`);
        expect(await page.evaluate('document.documentElement.scrollWidth')).toBe(360);
        await page.getByLabel('reason').fill('Zoë said "go"');
        await page.getByLabel('hosts').fill('0');
        await page.getByLabel('hosts').press('Enter');
        await page.getByRole('button', { name: 'reject' }).click();
        expect(await page.getByRole('alert').textContent()).toContain('must be at least 1');
        await page.getByLabel('hosts').fill('5');
        await page.getByLabel('hosts').press('Enter');
        await page.getByLabel('canary').selectOption('false');
        await page.getByRole('button', { name: 'reject' }).click();
        expect(await page.getByRole('status').innerText()).toContain('has been recorded');

        expect((await admin.runWithStatus(runId, 'completed')).output).toEqual({
          choice: 'reject',
          fields: { reason: 'Zoë said "go"', hosts: 5, canary: false },
          by: 'link',
        });
        expect((await page.goto(link))?.status()).toBe(404);
        expect(errors).toEqual([]);
      });

      if (strips) {
        test('the API browser asks for a token, and then sends it', async () => {
          const page = await browser.newPage();
          page.setDefaultTimeout(0);
          await page.goto(`${url}/swagger#!/access/getMe`);
          await page.getByLabel('Token').fill(admin.token);
          await page.getByRole('button', { name: 'Show the API' }).click();
          await page.getByRole('button', { name: 'Try it out' }).click();
          const answer = page.waitForResponse(`${url}/v1/me`);
          await page.getByRole('button', { name: 'Execute' }).click();
          expect(await (await answer).json()).toMatchObject({ name: 'admin' });
        });
      }
    });
  });
}
